"use strict";
// Requests to the reader.

const UNREACHABLE = "The reader does not answer. Check that it is running, and that this phone is on the same network.";
const PATIENCE = 8000; // milliseconds for a small request; the reader answers one for news within five seconds

const element = (id) => document.getElementById(id);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const randomName = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

function phoneName() {
  try {
    return (localStorage.phone ||= randomName());
  } catch {
    return randomName(); // the browser keeps nothing, so a reload begins afresh
  }
}

const headers = { "X-Phone": phoneName(), "X-Page": randomName() };

// A refusal has a status. An error without one means that the reader was not reached.
async function send(route, body, { method = "POST", query = {}, patience = PATIENCE } = {}) {
  const search = new URLSearchParams({ ...Object.fromEntries(new URLSearchParams(location.search)), ...query });
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), patience);
  let response, answer;
  try {
    response = await fetch(`/api/phone/${route}?${search}`, {
      method,
      headers,
      body: body instanceof Blob ? body : JSON.stringify(body),
      signal: giveUp.signal,
    });
    answer = await (response.headers.get("Content-Type").startsWith("audio") ? response.blob() : response.json());
  } catch {
    throw new Error(UNREACHABLE);
  } finally {
    clearTimeout(timer);
  }
  if (!response.ok) throw Object.assign(new Error(answer.message), { status: response.status, isSpoken: answer.isSpoken });
  return answer;
}

