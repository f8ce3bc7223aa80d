/* The card that shows a cited entry, and the "Copy BibTeX" buttons. Everything else works without this script.
   Listeners sit on the document, so that they outlive a theme's instant navigation. */
(() => {
  "use strict";
  if (window.bibplugLoaded) return;
  window.bibplugLoaded = true;

  const CITATION = "a.bibplug-ref[data-bibplug-title]";
  const MARGIN = 8;
  const HIDE_DELAY = 250; // long enough to move the pointer from a citation to its card

  // MathJax and KaTeX read no formula across the edge of an element.
  const parted = (text) =>
    text.split(/([$\\])/).map((textContent) => Object.assign(document.createElement("span"), { textContent }));

  // --- The card

  let card = null;
  let owner = null;
  let hideTimer = 0;
  let tapOpensCard = false;

  const elementAt = (hash) => {
    try {
      return document.getElementById(decodeURIComponent(hash.slice(1)));
    } catch {
      return null;
    }
  };
  const inCard = (node) => card?.contains(node);
  const citationAt = (node) => (inCard(node) ? null : node?.closest?.(CITATION));

  function cardContent(link) {
    const content = document.createElement("span");
    const listed = elementAt(link.hash)?.querySelector(".bibplug-text");
    if (link.dataset.bibplugCard) content.innerHTML = link.dataset.bibplugCard;
    else if (listed) content.append(...listed.cloneNode(true).childNodes);
    else content.append(...parted(link.dataset.bibplugTitle));
    for (const each of content.querySelectorAll("[id]")) each.removeAttribute("id");
    return content;
  }

  // Themes name their colours in as many ways as there are themes, so take what is really behind the citation.
  function backgroundBehind(link) {
    for (let each = link.parentElement; each; each = each.parentElement) {
      const colour = getComputedStyle(each).backgroundColor;
      if (!/^rgba|\/|transparent/.test(colour)) return colour;
    }
    return "Canvas";
  }

  function place() {
    if (!card) return;
    const line = owner.getClientRects()[0];
    if (!line || line.bottom < 0 || line.top > innerHeight) return hide();
    const { bottom } = owner.getBoundingClientRect();
    const { width, height } = card.getBoundingClientRect();
    const fitsBelow = bottom + height + 2 * MARGIN < innerHeight || line.top < height + 2 * MARGIN;
    const widest = document.documentElement.clientWidth - width - MARGIN;
    card.style.left = `${Math.max(MARGIN, Math.min(line.left - 2 * MARGIN, widest))}px`;
    card.style.top = `${fitsBelow ? bottom + MARGIN / 2 : line.top - height - MARGIN / 2}px`;
  }

  function show(link) {
    clearTimeout(hideTimer);
    if (link === owner) return;
    hide();
    owner = link;
    card = Object.assign(document.createElement("span"), { className: "bibplug-card", id: "bibplug-card" });
    card.setAttribute("role", "tooltip");
    card.style.background = backgroundBehind(link);
    card.append(cardContent(link));
    link.after(card); // so that Tab leads from the citation to the card's links
    link.setAttribute("aria-describedby", card.id);
    if (card.showPopover) {
      card.popover = "manual"; // the top layer, where no table or sidebar can clip it
      card.showPopover();
    }
    place();
  }

  function hide() {
    clearTimeout(hideTimer);
    const [closing, link] = [card, owner];
    card = owner = null; // first, since removing a focused card fires events
    link?.removeAttribute("aria-describedby");
    closing?.remove();
  }

  const listen = (type, listener) => document.addEventListener(type, listener, true);

  listen("pointerover", ({ target, pointerType }) => {
    if (pointerType === "touch") return;
    if (inCard(target)) clearTimeout(hideTimer);
    else if (citationAt(target)) show(citationAt(target));
  });

  listen("pointerout", ({ target, pointerType }) => {
    if (pointerType === "touch" || !(inCard(target) || owner?.contains(target))) return;
    clearTimeout(hideTimer);
    if (!inCard(document.activeElement) && !owner.matches(":focus-visible")) hideTimer = setTimeout(hide, HIDE_DELAY);
  });

  listen("focusin", ({ target }) => {
    if (citationAt(target)) show(citationAt(target));
    else if (!inCard(target)) hide();
  });

  // A finger cannot hover, so the first tap shows the card and the second follows the link.
  listen("pointerdown", ({ target, pointerType }) => {
    const link = citationAt(target);
    tapOpensCard = pointerType === "touch" && Boolean(link) && link !== owner;
    if (!link && !inCard(target)) hide();
  });

  listen("click", (event) => {
    const link = citationAt(event.target);
    if (link && tapOpensCard) {
      event.preventDefault();
      event.stopPropagation();
      show(link);
    } else if (event.target.closest?.("a")) {
      setTimeout(() => {
        hide();
        markTarget();
      });
    }
    tapOpensCard = false;
  });

  listen("keydown", ({ key }) => {
    if (key !== "Escape" || !card) return;
    if (inCard(document.activeElement)) owner.focus();
    hide();
  });

  listen("scroll", place);
  addEventListener("resize", place);

  // --- Copying

  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      // A page served over plain http has no clipboard API.
      const supply = (event) => {
        event.clipboardData.setData("text/plain", text);
        event.preventDefault();
      };
      document.addEventListener("copy", supply);
      const copied = document.execCommand("copy");
      document.removeEventListener("copy", supply);
      return copied;
    }
  }

  function addCopyButton(entry) {
    const { bibplugCopy = "Copy BibTeX", bibplugCopied = "Copied", bibplugCopyFailed = "Could not copy" } = entry.dataset;
    const button = Object.assign(document.createElement("button"), { type: "button", className: "bibplug-copy" });
    const say = (words) => button.replaceChildren(...parted(words));
    say(bibplugCopy);
    button.setAttribute("aria-live", "polite");
    button.addEventListener("click", async () => {
      say((await copy(entry.dataset.bibplugBibtex)) ? bibplugCopied : bibplugCopyFailed);
      setTimeout(() => say(bibplugCopy), 1500);
    });
    (entry.querySelector("p") ?? entry).append(button);
  }

  // --- Each page

  // Instant navigation changes the address without changing what :target matches.
  function markTarget() {
    document.querySelector(".bibplug-target")?.classList.remove("bibplug-target");
    elementAt(location.hash)?.closest(".bibplug-entry")?.classList.add("bibplug-target");
  }

  function preparePage() {
    // The title is for readers without scripts. It would show on top of the card.
    for (const link of document.querySelectorAll("a.bibplug-ref[title]")) {
      link.dataset.bibplugTitle = link.title;
      link.removeAttribute("title");
    }
    for (const entry of document.querySelectorAll("[data-bibplug-bibtex]")) {
      if (!entry.querySelector(".bibplug-copy")) addCopyButton(entry);
    }
    markTarget();
  }

  const bringsOurs = (node) => node !== card && node.querySelector?.(".bibplug-ref, .bibplug-entry");

  function start() {
    preparePage();
    new MutationObserver((changes) => {
      if (changes.some((change) => [...change.addedNodes].some(bringsOurs))) preparePage();
    }).observe(document.documentElement, { childList: true, subtree: true });
  }

  addEventListener("hashchange", markTarget);
  addEventListener("popstate", markTarget);
  preparePage();
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
