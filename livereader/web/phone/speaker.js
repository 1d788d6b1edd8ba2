// The speaker. It plays the reader's stream of sound, and reports how much of it has been played.

const RATE = 22050; // samples a second
const LEAD = 0.03; // seconds before a sound that starts from silence
const REPORTS = 60; // milliseconds between them

const audio = new AudioContext();
const speaker = { stream: "", received: 0, reported: 0, pieces: [], silenced: null, isReporting: false };

function soundIn(encoded) {
  const samples = new Int16Array(Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0)).buffer);
  const sound = audio.createBuffer(1, samples.length, RATE);
  sound.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / 32768));
  return sound;
}

function play(sound, time = 0) {
  const source = audio.createBufferSource();
  source.buffer = sound;
  source.connect(audio.destination);
  source.start(time);
  return source;
}

function silence() {
  for (const piece of speaker.pieces.splice(0)) piece.source.stop();
}

function hear({ stream, start, sound, chime }) {
  if (stream !== speaker.stream) {
    silence();
    Object.assign(speaker, { stream, received: start, reported: start });
  }
  if (chime && audio.state === "running") play(soundIn(chime));
  if (!sound) return;
  const buffer = soundIn(sound);
  speaker.received = start + buffer.length;
  if (stream === speaker.silenced) return;
  const last = speaker.pieces.at(-1);
  const time = Math.max(audio.currentTime + LEAD, last ? last.time + last.length / RATE : 0);
  speaker.pieces.push({ source: play(buffer, time), time, start, length: buffer.length });
}

// By the sound's own clock, which stands still while the screen is locked.
function played() {
  const now = audio.currentTime - (audio.outputLatency || 0);
  while (speaker.pieces.length > 1 && speaker.pieces[1].time <= now) speaker.pieces.shift();
  const piece = speaker.pieces[0];
  return piece && now > piece.time ? piece.start + Math.min(piece.length, Math.round((now - piece.time) * RATE)) : 0;
}

async function report() {
  const [stream, position] = [speaker.stream, played()];
  if (position <= speaker.reported || speaker.isReporting) return;
  speaker.isReporting = true;
  const hasArrived = await send("played", { stream, position }).catch(() => false);
  if (hasArrived && stream === speaker.stream) speaker.reported = position;
  speaker.isReporting = false;
}

setInterval(report, REPORTS);
if (navigator.audioSession) navigator.audioSession.type = "playback"; // or an iPhone's silent switch mutes it
for (const name of ["click", "keydown", "touchend", "visibilitychange"]) {
  addEventListener(name, () => audio.resume(), true);
}

