// The link holds the view and the choices, by name, as in #courts&team=Ash. It then outlasts a new
// edition of the page, and needs nothing of the web host.
const tabs = [...document.querySelectorAll("nav a")];
const viewOf = (tab) => document.getElementById(tab.dataset.view);
let currentTab = tabs[0];

function linkTo(tab) {
  const chosen = selects.filter((select) => select.value);
  const query = new URLSearchParams(chosen.map((select) => [select.name, select.selectedOptions[0].text]));
  return "#" + [tab.dataset.view, String(query)].filter(Boolean).join("&");
}

function followLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  const unknown = [];
  for (const select of selects) {
    const name = link.get(select.name);
    const option = [...select.options].find((option) => option.value && option.text === name);
    select.value = option?.value ?? "";
    if (name && !option) unknown.push(name);
  }
  applyFilter();
  if (unknown.length) document.getElementById("shown").prepend(`${unknown.join(", ")}: not in this fixture. `);

  currentTab = tabs.find((tab) => link.has(tab.dataset.view)) ?? tabs[0];
  document.body.dataset.view = currentTab.dataset.view;
  for (const tab of tabs) {
    tab.href = linkTo(tab);
    tab.ariaCurrent = tab === currentTab ? "page" : null;
    viewOf(tab).hidden = tab !== currentTab;
  }
  const everything = document.getElementById("everything");
  everything.href = "#" + currentTab.dataset.view;
  everything.hidden = selects.every((select) => !select.value);
  narrowTeams(filter.elements.division?.value);
  markTeam(filter.elements.team.value);
  offerCalendar();
  document.getElementById("next").hidden = !nextDay();
}

function narrowTeams(division) {
  const matches = division ? document.querySelectorAll(`.match[data-division~="${division}"]`) : [];
  const teams = new Set([...matches].flatMap((match) => match.dataset.team.split(" ")));
  for (const option of filter.elements.team.options) {
    option.hidden = Boolean(division && option.value) && !teams.has(option.value);
  }
}

function markTeam(team) {
  document.querySelectorAll(".own").forEach((name) => name.classList.remove("own"));
  for (const match of team ? document.querySelectorAll(".item:not([hidden], .note)") : []) {
    match.querySelectorAll("bdi")[match.dataset.team.split(" ").indexOf(team)].classList.add("own");
  }
}

// Puts the calendar of the chosen team or referee beside the count of their matches.
function offerCalendar() {
  const chosen = selects.filter((select) => select.value);
  const owners = chosen.map((select) => document.getElementById(`${select.name}-${select.value}`));
  const links = owners.find(Boolean)?.querySelectorAll("a") ?? [];
  const copies = [...links].map((link) => Object.assign(link.cloneNode(), { text: link.dataset.long }));
  document.getElementById("offer").replaceChildren(...copies);
}

// The first day from today on, once some are over.
function nextDay() {
  const now = new Date();
  const today = new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
  const days = [...viewOf(currentTab).querySelectorAll("[data-day]:not([hidden])")];
  const next = days.find((day) => day.dataset.day >= today);
  return next === days[0] ? undefined : next;
}

// Each event is in the page once, however many calendars have it.
function download(link) {
  const { parts, files } = JSON.parse(document.getElementById("events").textContent);
  const text = files[link.download].map((part) => parts[part]);
  link.href = URL.createObjectURL(new Blob(text, { type: "text/calendar" }));
}

for (const link of document.querySelectorAll("a[download]")) link.hidden = false;
// Nobody can subscribe to a file on a disk.
for (const part of document.querySelectorAll(".subscribe")) part.hidden = !location.protocol.startsWith("http");
for (const link of document.querySelectorAll("a.subscribe")) link.href = link.href.replace(/^https?:/, "webcal:");
addEventListener("click", ({ target }) => {
  if (target.download) download(target);
  if (target.id === "next") nextDay()?.scrollIntoView();
  if (tabs.includes(target)) requestAnimationFrame(() => scrollTo(0, 0));
});
filter.addEventListener("change", () => {
  location.hash = linkTo(currentTab);
  followLink();
});
addEventListener("hashchange", followLink);
addEventListener("pageshow", followLink);
followLink();
