// The page: its buttons, its text, and keeping in touch with the reader.

const LARGEST = 40e6; // bytes, as the reader allows
const UPLOAD = 130e3; // milliseconds
const RETRY = 700;
const LOST = 2500; // without an answer, after which the listener is told

let view = { sheet: null, place: null, isLive: false };
let files = []; // of this document, to be sent again if the reader is restarted; a reload loses them
let lostWords = null; // in the reader's voice
let joined = Promise.resolve();

function complain(error) {
  element(error.isSpoken ? "said" : "problem").textContent = error.message;
}

async function act(work) {
  element("problem").textContent = "";
  await joined.then(work).catch(complain);
}

// Only what has changed is touched, so that a screen reader keeps its position.
function showSheet({ paragraphs, current }) {
  const fit = (holder, count, tag) => {
    while (holder.children.length > count) holder.lastElementChild.remove();
    while (holder.children.length < count) holder.appendChild(document.createElement(tag));
    return holder.children;
  };
  let number = 0;
  [...fit(element("text"), paragraphs.length, "p")].forEach((paragraph, index) => {
    const { language, sentences } = paragraphs[index];
    paragraph.lang = language;
    [...fit(paragraph, sentences.length, "span")].forEach((span, place) => {
      if (span.textContent !== `${sentences[place]} `) span.textContent = `${sentences[place]} `;
      span.classList.toggle("current", number++ === current);
    });
  });
}

function showLive() {
  element("live").textContent = live ? "Stop live reading" : "Start live reading";
}

async function sendPicture() {
  const picture = await snapshot(Infinity, 0.92);
  files.push(picture);
  await send("picture", picture);
}

function show(next) {
  if (next.wantsPicture && !view.wantsPicture && live) sendPicture().catch(() => {});
  if (view.isLive && !next.isLive) closeCamera();
  view = next;
  showSheet(view.sheet ?? { paragraphs: [] });
  showLive();
  element("said").textContent = view.said;
}

const upload = (file, query) =>
  send("files", file, { method: "PUT", query: { name: file.name ?? "page.jpg", ...query }, patience: UPLOAD });

// A reader that has been restarted knows nothing, so it is given the document and the place again.
async function restore() {
  const [page, word] = view.place ?? [1, 0];
  const isWhole = files.length > 0 && !files.hasGaps;
  for (const file of isWhole ? files : []) await upload(file, { again: 1 });
  if (isWhole || live) await send("start", { live: Boolean(live), torch: Boolean(live?.hasTorch), page: isWhole ? page : 0, word });
  if (!isWhole) files = [];
  return isWhole || !view.sheet?.paragraphs.length ? "reader_back" : "document_lost";
}

async function join(isFirst) {
  const { isNew, isPaired } = await send("join", {});
  if (isPaired) history.replaceState(null, "", location.pathname); // the link's token is no longer needed
  if (isFirst) files.hasGaps = !isNew;
  else await send("notice", { name: isNew ? await restore() : "reader_back" });
  element("problem").textContent = "";
  lostWords ??= send("speech", { lost: true })
    .then(async (sound) => audio.decodeAudioData(await sound.arrayBuffer()))
    .catch(() => (lostWords = null));
}

async function tellLost(error) {
  const words = !error.status && audio.state === "running" && (await lostWords);
  const last = speaker.pieces.at(-1);
  if (words) play(words, last ? last.time + last.length / RATE : 0);
  complain(Object.assign(error, { isSpoken: Boolean(words) }));
}

async function keepInTouch() {
  let [version, isFirst, mustJoin, isTold, heardAt] = ["", true, true, false, performance.now()];
  for (;;) {
    try {
      if (mustJoin) {
        const joining = join(isFirst);
        joined = joining.catch(() => {});
        await joining;
        [version, isFirst, mustJoin, isTold] = ["", false, false, false];
      }
      const news = await send("news", { stream: speaker.stream, received: speaker.received, view: version });
      hear(news);
      if (news.view) show(news.view);
      [version, heardAt] = [news.version, 0];
    } catch (error) {
      if (error.status === 409 || error.status === 401) {
        silence();
        closeCamera();
        showLive();
        return complain(error);
      }
      heardAt ||= performance.now();
      if (!isTold && error.status !== 410 && (error.status || performance.now() - heardAt > LOST)) {
        isTold = true;
        await tellLost(error);
      }
      mustJoin ||= isTold || error.status === 410;
      await pause(RETRY);
    }
  }
}

async function read(file) {
  if (file.size > LARGEST) return send("notice", { name: "file_too_large" });
  const { page } = await upload(file);
  closeCamera();
  showLive();
  if (page === 1) files = [];
  files.push(file);
}

async function toggleLive() {
  if (live) {
    closeCamera();
    return showLive();
  }
  const notice = await openCamera(() => {
    closeCamera();
    showLive();
    act(() => send("notice", { name: "camera_lost" }));
  });
  showLive();
  if (live && !view.isLive) {
    await send("start", { live: true, torch: live.hasTorch });
    files = [];
  } else if (live) {
    await send("command", { phrase: "continue" });
  }
  if (notice) await send("notice", { name: notice });
}

function download(content, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60e3);
}

const onClick = (id, work) => element(id).addEventListener("click", () => act(work));

onClick("live", toggleLive);
onClick("new", async () => {
  await send("start", { live: Boolean(live), torch: Boolean(live?.hasTorch) });
  files = [];
});
onClick("save-speech", async () => download(await send("speech", {}, { patience: UPLOAD }), "page.mp3"));
onClick("save-text", () => {
  const paragraphs = (view.sheet?.paragraphs ?? []).map(({ sentences }) => `${sentences.join(" ")}\n`);
  download(new Blob([paragraphs.join("\n")]), "page.txt");
});

for (const [button, input] of [["take", "camera"], ["choose", "file"]]) {
  element(button).addEventListener("click", () => {
    if (speaker.pieces.length && view.sheet?.paragraphs.length) act(() => send("command", { phrase: "stop" }));
    element(input).click();
  });
  element(input).addEventListener("change", (event) => {
    const file = event.target.files[0];
    if (file) act(() => read(file));
    event.target.value = ""; // so that the same file can be chosen again
  });
}

for (const button of document.querySelectorAll("button[name]")) {
  button.addEventListener("click", () => {
    if (button.value.endsWith(" ")) return Object.assign(element("question"), { value: button.value }).focus();
    if (button.name === "pause" && played() < speaker.received && speaker.pieces.length) {
      speaker.silenced = speaker.stream; // at once, however slow the network is
      silence();
    }
    act(() => send("command", { phrase: button.value }));
  });
}

element("asking").addEventListener("submit", (event) => {
  event.preventDefault();
  element("question").select(); // so that the next question replaces it
  const phrase = element("question").value;
  act(() => send("command", { phrase }));
});

keepInTouch();
