/* The card that shows a cited entry, the "Copy BibTeX" buttons, and the way back from an entry to its citation.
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
  const hasFocus = () => inCard(document.activeElement) || owner.matches(":focus-visible");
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
    // With the focus, the card follows its citation out of sight. The page may still be scrolling towards it.
    if (!line || (!hasFocus() && (line.bottom < 0 || line.top > innerHeight))) return hide();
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
    card.style.position = "fixed"; // EPUBCheck would warn of this in the stylesheet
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
    if (inCard(document.activeElement)) owner.focus({ preventScroll: true });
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
    if (!hasFocus()) hideTimer = setTimeout(hide, HIDE_DELAY);
  });

  listen("focusin", ({ target, relatedTarget }) => {
    // A back-link gives its citation the focus, but that reader has just seen the entry.
    if (!relatedTarget && target === elementAt(location.hash)) hide();
    else if (citationAt(target)) show(citationAt(target));
    else if (!inCard(target)) hide();
    else if (card.getBoundingClientRect().top < 0 || card.getBoundingClientRect().bottom > innerHeight) {
      owner.scrollIntoView({ block: "center" });
    }
  });

  // A finger cannot hover, so the first tap shows the card and the second follows the link.
  listen("pointerdown", ({ target, pointerType }) => {
    const link = citationAt(target);
    tapOpensCard = pointerType === "touch" && Boolean(link) && link !== owner;
    if (!link && !inCard(target)) hide();
  });

  listen("click", (event) => {
    const link = citationAt(event.target);
    const followed = event.target.closest?.("a");
    if (link && tapOpensCard) {
      event.preventDefault();
      event.stopPropagation();
      show(link);
    } else if (followed) {
      rememberOrigin(followed);
      setTimeout(() => {
        hide();
        markTarget({ again: followed.href === location.href });
      });
    }
    tapOpensCard = false;
  });

  listen("keydown", ({ key }) => {
    if (key === "Escape") hide();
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

  // --- The way back. A list has one back-link for each citing page, which leads to that page's first citation.

  // A server may give one page as "a/", "a/index.html", "a.html" or "a".
  const pageOf = (address) => address.pathname.replace(/(\/index)?(\.html?)?\/?$/, "");
  const originKey = (address) => `bibplug:${pageOf(address)}${address.hash}`;
  const citationWith = (hash) => elementAt(hash)?.closest(".bibplug-citation");

  function rememberOrigin(link) {
    const citation = link.matches(".bibplug-ref[href]") && link.closest(".bibplug-citation");
    if (!citation) return;
    try {
      sessionStorage.setItem(originKey(link), new URL(`#${link.id || citation.id}`, location.href));
    } catch {
      // The reader has turned storage off, so back-links stay as they are.
    }
  }

  function recalledOrigin() {
    try {
      return new URL(sessionStorage.getItem(originKey(location)));
    } catch {
      return null;
    }
  }

  // Several back-links lead into one file if they are numbered, or if the whole site is that file.
  function nearestBefore(citation, links) {
    const cited = (link) => citationWith(link.dataset.bibplugHash ?? link.hash);
    const isBefore = (link) => cited(link)?.compareDocumentPosition(citation) & Node.DOCUMENT_POSITION_FOLLOWING;
    return links.find((link) => cited(link) === citation) ?? links.findLast(isBefore);
  }

  function pointBack(entry) {
    const origin = recalledOrigin();
    if (!origin) return;
    const all = [...entry.querySelectorAll(".bibplug-backlinks > a")];
    const links = all.filter((link) => pageOf(link) === pageOf(origin));
    const citation = links.length > 1 && citationWith(origin.hash);
    const link = citation ? nearestBefore(citation, links) : links[0];
    if (!link) return;
    link.dataset.bibplugHash ??= link.hash;
    link.hash = origin.hash;
    for (const each of all) each.classList.toggle("bibplug-way-back", each === link && all.length > 1);
  }

  // --- Arriving at an entry or a citation

  // What opens a content tab: in Material, in sphinx-tabs or Bootstrap, and in sphinx-design or the like.
  function openerOf(panel) {
    if (panel.matches(".tabbed-block")) {
      const position = [...panel.parentElement.children].indexOf(panel);
      return panel.closest(".tabbed-set").querySelectorAll(":scope > input")[position];
    }
    if (panel.matches("[role=tabpanel]")) return document.getElementById(panel.getAttribute("aria-labelledby"));
    return panel.previousElementSibling?.control;
  }

  function reveal(target) {
    let wasHidden = false;
    for (let each = target; each; each = each.parentElement) {
      if (each.matches("details:not([open])")) each.open = wasHidden = true;
      else if (getComputedStyle(each).display === "none") {
        openerOf(each)?.click();
        wasHidden = true;
      }
    }
    if (wasHidden) target.scrollIntoView({ block: "center" });
  }

  // Instant navigation changes the address without changing what :target matches.
  function markTarget({ again = false } = {}) {
    const marked = document.querySelector(".bibplug-target");
    const target = elementAt(location.hash)?.closest(".bibplug-entry, .bibplug-citation");
    if (target === marked && !again) return;
    marked?.classList.remove("bibplug-target");
    if (!target) return;
    target.classList.add("bibplug-target");
    pointBack(target);
    reveal(target);
  }

  // --- Each page

  function preparePage() {
    // The title is for readers without scripts. It would show on top of the card.
    for (const link of document.querySelectorAll("a.bibplug-ref[title]")) {
      link.dataset.bibplugTitle = link.title;
      link.removeAttribute("title");
    }
    // Sphinx gives ids only to the citations that a list links to, but the reader may come from any.
    document.querySelectorAll(".bibplug-citation").forEach((each, index) => (each.id ||= `citation-at-${index + 1}`));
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

  // After instant navigation, Material makes a tooltip for each title before we can take the title away.
  // The rule that hides it is here because EPUBCheck would reject it in the stylesheet.
  if (document.adoptedStyleSheets) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(".md-tooltip2:has(> .md-tooltip2__inner:empty) { display: none; }");
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  }

  addEventListener("hashchange", markTarget);
  addEventListener("popstate", markTarget);
  preparePage();
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
