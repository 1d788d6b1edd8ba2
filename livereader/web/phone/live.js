// Live reading: the camera, the microphone, the torch and the screen that stays awake.

const FRAME_SIDE = 1280; // pixels
const ALERT = 100; // milliseconds from one frame to the next
const RESTING = 200;
const HEARING_RATE = 16000; // samples a second
const MOST_UNSENT = 3 * HEARING_RATE; // samples: a late command is worse than none

const video = element("view");
const canvas = document.createElement("canvas");
let live = null; // the open camera and microphone

function snapshot(side, quality) {
  const scale = Math.min(1, side / Math.max(video.videoWidth, video.videoHeight));
  canvas.width = Math.round(video.videoWidth * scale);
  canvas.height = Math.round(video.videoHeight * scale);
  canvas.getContext("2d").drawImage(video, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", quality));
}

// One at a time, so a slow network just carries fewer.
async function sendFrames(own) {
  while (live === own) {
    const began = performance.now();
    const frame = video.videoWidth && !document.hidden && (await snapshot(FRAME_SIDE, 0.8));
    const { isLit = own.isLit, isResting = true } = (frame && (await send("frame", frame).catch(() => null))) || {};
    if (isLit !== own.isLit) own.track.applyConstraints({ advanced: [{ torch: (own.isLit = isLit) }] }).catch(() => {});
    await pause((isResting ? RESTING : ALERT) - (performance.now() - began));
  }
}

async function sendSound(own) {
  const listener = audio.createScriptProcessor(2048, 1, 1);
  const step = audio.sampleRate / HEARING_RATE;
  let [samples, sum, count, due] = [[], 0, 0, step];
  listener.onaudioprocess = ({ inputBuffer }) => {
    for (const sample of inputBuffer.getChannelData(0)) {
      [sum, count, due] = [sum + sample, count + 1, due - 1];
      if (due > 0) continue;
      for (; due <= 0; due += step) samples.push(32767 * Math.max(-1, Math.min(1, sum / count)));
      sum = count = 0;
    }
  };
  const source = audio.createMediaStreamSource(own.media);
  source.connect(listener).connect(audio.destination);
  while (live === own) {
    await pause(60);
    const sound = Int16Array.from(samples.splice(0).slice(-MOST_UNSENT));
    if (sound.length) await send("sound", new Blob([sound])).catch(() => {});
  }
  source.disconnect();
  listener.disconnect();
}

async function stayAwake() {
  if (live && !document.hidden) live.wakeLock = await navigator.wakeLock?.request("screen").catch(() => null);
}

// Gives the name of a notice where something is amiss.
async function openCamera(lost) {
  if (!navigator.mediaDevices) return "camera_needs_https";
  if (navigator.audioSession) navigator.audioSession.type = "play-and-record";
  const wanted = { facingMode: { ideal: "environment" }, width: { ideal: 3840 }, height: { ideal: 2880 } };
  let media;
  try {
    media = await navigator.mediaDevices
      .getUserMedia({ video: wanted, audio: { echoCancellation: true } })
      .catch(() => navigator.mediaDevices.getUserMedia({ video: wanted }));
  } catch (error) {
    return error.name === "NotAllowedError" ? "camera_refused" : "camera_missing";
  }
  const track = media.getVideoTracks()[0];
  live = { media, track, isLit: false, hasTorch: Boolean(track.getCapabilities?.().torch) };
  track.addEventListener("ended", lost);
  Object.assign(video, { srcObject: media, hidden: false }).play().catch(() => {});
  stayAwake();
  sendFrames(live);
  if (!media.getAudioTracks().length) return "microphone_refused";
  sendSound(live);
  return "";
}

function closeCamera() {
  for (const track of live?.media.getTracks() ?? []) track.stop();
  live?.wakeLock?.release();
  live = null;
  Object.assign(video, { srcObject: null, hidden: true });
}

addEventListener("visibilitychange", stayAwake);

