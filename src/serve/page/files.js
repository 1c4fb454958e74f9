// Boards coming in, by paste, drop, file or sample, and going out as a file.

import { packCells } from "../../report/html/cells.js";
import { element, make } from "../../report/html/dom.js";
import { ask } from "./api.js";
import { counted, paragraph, say, sayError } from "./message.js";
import { isReadingScreenshot, readScreenshot } from "./picture/dialog.js";
import { openPicture } from "./picture/pixels.js";
import { changes, edit, state } from "./store.js";

/** @typedef {import("./store.js").Pack} Pack @typedef {import("./store.js").Puzzle} Puzzle */

export class Files {
  /** @type {Puzzle[]} In the order of the picker's options. */
  #listed = [];
  /** @type {Pack | null | undefined} */
  #packListed;

  /** @param {import("./main.js").Setup} setup @param {import("./edit.js").EditMode} editor */
  constructor(setup, editor) {
    this.setup = setup;
    this.editor = editor;
    element("puzzle").onchange = () => this.#openPuzzle(this.#listed[Number(element("puzzle").value)]);
    element("new").onclick = () => edit({ title: "New board", cells: packCells(new Uint16Array(state.draft.cells.length)) });
    element("save").onclick = () => saveFile().catch((error) => sayError("The board was not saved", error));
    changes.addEventListener("change", () => this.#listPuzzles());
    this.#bindFiles();
    this.#bindPasting();
  }

  /** Opens the first puzzle that could be read. @param {Pack} pack */
  open(pack) {
    const puzzle = pack.puzzles.find(({ draft }) => draft) ?? pack.puzzles[0];
    if (pack.isBare && puzzle.draft) {
      const { width, height, cells, colours } = puzzle.draft;
      const draft = { ...state.draft, width, height, cells, colours, playable: null, limit: null };
      this.#openPuzzle({ ...puzzle, draft }, "It names no rules or goal, so those chosen here stay");
    } else if (pack.puzzles.length > 1) {
      state.pack = pack;
      this.#openPuzzle(puzzle, `The file holds ${counted(pack.puzzles.length, "puzzle")}. Pick another from the list below`);
    } else {
      this.#openPuzzle(puzzle);
    }
  }

  openSample() {
    const [{ title, draft }] = this.setup.samples.puzzles;
    edit({ ...draft, title });
  }

  /** @param {Puzzle} puzzle @param {...string} remarks */
  #openPuzzle({ title, draft, error, notes }, ...remarks) {
    if (!draft) return say("bad", "That puzzle cannot be read", error);
    this.editor.news = { heading: `Opened “${title}”`, notes: [...remarks, ...notes] };
    edit({ ...draft, title }, { mode: "edit" });
  }

  /** @param {Blob} bytes */
  async #read(bytes) {
    const { mostBytes } = this.setup;
    if (bytes.size > mostBytes) throw new Error(`the page takes files of up to ${mostBytes >> 20} MB`);
    const upload = { name: bytes instanceof File ? bytes.name : "Pasted text", specials: state.draft.specials };
    this.open(await ask("read", new Blob([JSON.stringify(upload), "\n", bytes])));
  }

  /**
   * A picture is read here, and is not sent to the server. A failure leaves the board and any dialog as they are.
   * @param {Blob} bytes @param {boolean} mustBePicture
   */
  async #readOrComplain(bytes, mustBePicture = false) {
    try {
      const pixels = bytes instanceof File && await openPicture(bytes, mustBePicture || claimsToBePicture(bytes));
      if (!pixels) await this.#read(bytes);
      for (const dialog of document.querySelectorAll("dialog")) dialog.close();
      if (pixels) await this.#readPicture(pixels, bytes.name);
    } catch (error) {
      const inDialog = document.querySelector("dialog[open] > [role=alert]");
      if (inDialog && error instanceof Error) inDialog.replaceChildren(paragraph(`What you pasted or dropped cannot be read: ${error.message}`));
      else sayError("That cannot be read", error);
    }
  }

  /** @param {ImageData} pixels @param {string} title */
  async #readPicture(pixels, title) {
    const result = await readScreenshot(pixels, this.setup.paints);
    if (!result) return;
    const game = result.hasHypercubes && state.draft.specials !== "bejeweled" ? this.editor.gameWithGems : undefined;
    const draft = { ...state.draft, ...result.board, limit: null, ...game?.rules };
    const remark = game ? `The game is now ${game.name}, as no other has hypercubes` : "A picture shows no rules, so check the game and the goal";
    this.#openPuzzle({ title, draft, error: null, notes: result.notes }, remark);
    scrollTo(0, 0);
  }

  #bindFiles() {
    const chooser = element("file");
    element("open").onclick = () => Object.assign(chooser, { accept: "" }).click();
    element("open-picture").onclick = () => Object.assign(chooser, { accept: "image/*" }).click();
    chooser.onchange = () => {
      if (chooser.files?.length) this.#readOrComplain(chooser.files[0], chooser.accept !== "");
      chooser.value = "";
    };
    /** @param {Event} event @param {?DataTransfer} data */
    const receive = (event, data) => {
      const text = data?.getData("text");
      // A spreadsheet copies a picture of its cells along with their text.
      const file = data?.files[0]?.type.startsWith("image/") && text?.includes("\t") ? undefined : data?.files[0];
      const isTyping = event.target instanceof Element && event.target.matches("textarea, [type=number], [type=text]");
      if (!file && (isTyping || !text)) return;
      event.preventDefault();
      // Stray text must not cost the user a frame and its corrections.
      if (file || !isReadingScreenshot()) this.#readOrComplain(file ?? new Blob([text ?? ""]));
    };
    addEventListener("paste", (event) => receive(event, event.clipboardData));
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => receive(event, event.dataTransfer));
  }

  #bindPasting() {
    const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("dialog"));
    element("paste").onclick = () => {
      element("paste-error").textContent = "";
      dialog.showModal();
      element("pasted").select();
    };
    element("paste-cancel").onclick = () => dialog.close();
    element("paste-read").onclick = () => this.#read(new Blob([element("pasted").value])).then(
      () => dialog.close(),
      (error) => element("paste-error").replaceChildren(paragraph(error.message)),
    );
  }

  #listPuzzles() {
    const picker = element("puzzle");
    if (this.#packListed !== state.pack) {
      this.#packListed = state.pack;
      this.#listed = [];
      const option = (/** @type {Puzzle} */ puzzle) => new Option(puzzle.title, String(this.#listed.push(puzzle) - 1));
      const groups = [state.pack, this.setup.samples].flatMap((pack) =>
        (pack ? [make("optgroup", { label: pack.name }, ...pack.puzzles.map(option))] : []));
      picker.replaceChildren(make("option", { value: "-1", hidden: true }, "Pick a puzzle…"), ...groups);
    }
    const { title, cells } = state.draft;
    picker.value = String(this.#listed.findIndex((puzzle) => puzzle.title === title && puzzle.draft?.cells === cells));
  }
}

/** Some systems have no type for an iPhone's pictures. @param {File} file */
const claimsToBePicture = ({ type, name }) => type.startsWith("image/") || /\.hei[cf]$/i.test(name);

async function saveFile() {
  const { file } = await ask("check", { draft: state.draft });
  const stem = state.draft.title.replace(/\.\w+$/, "").match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "board";
  const href = URL.createObjectURL(new Blob([file], { type: "text/plain" }));
  make("a", { href, download: `${stem.toLowerCase()}.txt` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
