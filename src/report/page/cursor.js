"use strict";

// A run stores only what each step changes. The whole state is kept at every STRIDE-th step.
const STRIDE = 64;

function applyStep(state, step) {
  const changes = step[2];
  for (let i = 0; i < changes.length; i += 2) state[changes[i]] = changes[i + 1];
}

function stateReader(steps) {
  const kept = [];
  const state = [];
  steps.forEach((step, index) => {
    applyStep(state, step);
    if (index % STRIDE === 0) kept.push(state.slice());
  });
  return (index) => {
    const found = kept[Math.floor(index / STRIDE)].slice();
    for (let i = index - (index % STRIDE) + 1; i <= index; i++) applyStep(found, steps[i]);
    return found;
  };
}

function lightGraphs(state, before, movers) {
  document.querySelectorAll(".lit").forEach((part) => part.classList.remove("lit"));
  for (const card of document.querySelectorAll("[data-automaton]")) {
    const id = Number(card.dataset.automaton);
    card.querySelector(`[data-mode="${state[id]}"]`)?.classList.add("lit");
    if (movers.includes(id)) card.querySelector(`[data-edge="${before[id]}-${state[id]}"]`)?.classList.add("lit");
  }
}

// A delay and its jump share a position; the pointer's side of it picks between them.
function nearest(tenths, x) {
  let best = 0;
  tenths.forEach((position, index) => {
    const gain = Math.abs(tenths[best] - x) - Math.abs(position - x);
    if (gain > 0 || (gain === 0 && x >= position)) best = index;
  });
  return best;
}

function addCell(list, name) {
  const cell = list.appendChild(document.createElement("div"));
  cell.appendChild(document.createElement("dt")).textContent = name;
  return cell.appendChild(document.createElement("dd"));
}

function addNeedle(svg, figure, moveTo) {
  const needle = svg.appendChild(document.createElementNS(svg.namespaceURI, "line"));
  needle.classList.add("needle");
  needle.setAttribute("y1", 34);
  needle.setAttribute("y2", svg.viewBox.baseVal.height - 46);
  const follow = (event) => {
    const box = svg.getBoundingClientRect();
    moveTo(figure.first + nearest(figure.tenths, ((event.clientX - box.left) / box.width) * svg.viewBox.baseVal.width * 10));
  };
  svg.addEventListener("pointerdown", follow);
  svg.addEventListener("pointermove", follow);
  return (index) => {
    const x = (figure.tenths[index - figure.first] ?? -100) / 10;
    needle.setAttribute("x1", x);
    needle.setAttribute("x2", x);
  };
}

function setUp(run) {
  const data = JSON.parse(run.querySelector("script").textContent);
  const stateAt = stateReader(data.steps);
  const slider = run.querySelector("input");
  const cells = data.names.map((name) => addCell(run.querySelector(".state"), name));
  const needles = [...run.querySelectorAll(".diagram > svg")].map((svg, at) => addNeedle(svg, data.figures[at], moveTo));

  function moveTo(wanted) {
    slider.value = wanted;
    const index = slider.valueAsNumber;
    const [time, event, , movers] = data.steps[index];
    const [state, before] = [stateAt(index), stateAt(Math.max(index - 1, 0))];
    cells.forEach((cell, slot) => {
      cell.textContent = data.modes[slot]?.[state[slot]] ?? state[slot];
      cell.parentNode.classList.toggle("changed", state[slot] !== before[slot]);
    });
    const caption = `Step ${index} of ${slider.max}, time ${time}: ${event}`;
    run.querySelector("output").textContent = caption;
    slider.setAttribute("aria-valuetext", caption);
    needles.forEach((place) => place(index));
    lightGraphs(state, before, movers);
  }

  const [back, next] = run.querySelectorAll("button");
  back.addEventListener("click", () => moveTo(slider.valueAsNumber - 1));
  next.addEventListener("click", () => moveTo(slider.valueAsNumber + 1));
  slider.addEventListener("input", () => moveTo(slider.valueAsNumber));
  run.querySelector(".cursor").hidden = false;
  moveTo(slider.max);
}

// Backwards, so that the graphs start out lit for the first run.
[...document.querySelectorAll(".run")].reverse().forEach(setUp);

addEventListener("beforeprint", () => {
  document.querySelectorAll("details:not(.automaton details)").forEach((part) => (part.open = true));
});
