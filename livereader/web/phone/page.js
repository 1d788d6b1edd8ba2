"use strict";

const LARGEST = 40e6; // bytes, as the server allows
const POLL = 300; // milliseconds
const UNREACHABLE = "The reader does not answer. Check that it is running, and that this phone is on the same network.";

const element = (id) => document.getElementById(id);
const speech = element("speech");
const reply = element("reply");
let answer = null; // to the last question
let resumes = false; // whether the page was playing when that was asked
let page = null; // the server's answer for the picture being read
let turn = 0; // counts pictures, so that a late answer about an earlier one is dropped

function tell(status, problem = "") {
  element("status").textContent = status;
  element("problem").textContent = problem;
}

async function request(address, how) {
  const response = await fetch(address, how).catch(() => {
    throw new Error(UNREACHABLE);
  });
  const body = await response.json().catch(() => ({ message: UNREACHABLE }));
  if (!response.ok) throw new Error(body.message);
  return body;
}

function forgetAnswer() {
  answer = null;
  reply.removeAttribute("src");
  reply.load();
  element("answer").textContent = "";
  element("go-there").hidden = true;
}

function forgetPage() {
  forgetAnswer();
  resumes = false;
  speech.pause();
  speech.removeAttribute("src");
  speech.load(); // on an iPhone, a load during a tap is also what allows speech to start by itself later
  if (page) fetch(page.text_url, { method: "DELETE", keepalive: true }).catch(() => {});
  page = null;
  element("result").hidden = true;
}

function play() {
  reply.pause();
  resumes = false;
  speech.play().catch((error) => {
    if (error.name === "NotAllowedError") tell("Press Play to hear the page.");
  });
}

function playFromTheStart() {
  speech.src = page.speech_url; // a stream cannot be wound back, so it is asked for again
  play();
}

// Paragraphs are changed in place, so that a screen reader keeps its position while the text grows.
function show(report) {
  const holder = element("text");
  const paragraphs = report.text ? report.text.split("\n\n") : [];
  holder.lang = report.language || "en";
  paragraphs.forEach((text, index) => {
    const paragraph = holder.children[index] || holder.appendChild(document.createElement("p"));
    if (paragraph.textContent !== text) paragraph.textContent = text;
  });
  while (holder.children.length > paragraphs.length) holder.lastChild.remove();
  element("save-text").href = "data:text/plain;charset=utf-8," + encodeURIComponent(report.text + "\n");
}

async function read(file) {
  const mine = ++turn;
  forgetPage();
  tell("Sending the picture.");
  try {
    if (file.size > LARGEST) throw new Error("The picture is larger than 40 megabytes. Send a smaller one.");
    const sent = await request("/api/pages" + location.search, { method: "PUT", body: file });
    if (mine !== turn) return;
    page = sent;
    show({ text: "" });
    tell(""); // a screen reader would talk over the speech
    element("save-speech").href = page.speech_url;
    element("result").hidden = false;
    element("play").focus();
    playFromTheStart();
    while (mine === turn) {
      const report = await request(sent.text_url);
      if (mine !== turn) return;
      show(report);
      if (report.done) {
        element("problem").textContent = report.message;
        if (!report.text) {
          forgetPage();
          element("take").focus();
        }
        return;
      }
      await new Promise((resolve) => setTimeout(resolve, POLL));
    }
  } catch (error) {
    if (mine === turn) tell("", error.message);
  }
}

async function ask(question) {
  const mine = turn;
  const address = new URL(page.answer_url, location);
  address.searchParams.set("question", question);
  resumes ||= !speech.paused;
  speech.pause();
  forgetAnswer();
  tell("");
  try {
    const found = await request(address);
    if (mine !== turn) return;
    answer = found;
    element("answer").textContent = found.text;
    element("go-there").hidden = !found.place_url;
    reply.src = found.speech_url;
    reply.playbackRate = speech.playbackRate;
    reply.play().catch((error) => {
      if (error.name !== "AbortError") tell(found.text); // the screen reader says it instead
    });
  } catch (error) {
    if (mine === turn) tell("", error.message);
  }
}

for (const [button, input] of [["take", "camera"], ["choose", "file"]]) {
  element(button).addEventListener("click", () => {
    speech.pause();
    reply.pause();
    if (!page) speech.load();
    element(input).click();
  });
  element(input).addEventListener("change", (event) => {
    const file = event.target.files[0];
    if (file) read(file);
    event.target.value = ""; // so that the same file can be chosen again
  });
}

element("play").addEventListener("click", () => {
  if (speech.ended || speech.error) playFromTheStart();
  else if (speech.paused) play();
  else speech.pause();
});
element("repeat").addEventListener("click", playFromTheStart);
element("asking").addEventListener("submit", (event) => {
  event.preventDefault();
  element("question").select(); // so that the next question replaces it
  ask(element("question").value);
});
element("go-there").addEventListener("click", () => {
  speech.src = answer.place_url;
  play();
  element("play").focus();
});
reply.addEventListener("ended", () => {
  if (resumes) play();
});
element("speed").addEventListener("change", (event) => {
  speech.playbackRate = speech.defaultPlaybackRate = Number(event.target.value);
});
for (const name of ["play", "pause", "emptied"]) {
  speech.addEventListener(name, () => {
    element("play").textContent = speech.paused ? "Play" : "Pause";
  });
}
speech.addEventListener("ended", () => {
  element("status").textContent = "End of the page.";
});
speech.addEventListener("error", () => {
  if (page) tell("", "The speech has stopped. Press Play to try again, or take the picture again.");
});
addEventListener("pagehide", forgetPage);
