// Finding and making elements. Text always goes in as text, never as HTML.

/** Most are fields, so that is the type given. @param {string} id */
export const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

export const boardCanvas = () => /** @type {HTMLCanvasElement} */ (document.getElementById("board"));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/** Whether the focused control has its own use for this key. @param {KeyboardEvent} event */
export function isForControl({ target, key }) {
  if (!(target instanceof Element)) return false;
  if (target.matches("button, summary, [type=checkbox]")) return key === " " || key === "Enter";
  if (target.matches("[type=radio], [type=range]")) return key.startsWith("Arrow");
  return target.matches("input, select, textarea");
}

/** @param {KeyboardEvent} event */
export const hasModifier = (event) => event.ctrlKey || event.metaKey || event.altKey;

/**
 * Gives each action its button, if it has one, and its keys for as long as `isActive`.
 * @param {{button?: string, keys: string[], act: () => void}[]} actions Keys are in lower case.
 * @param {() => boolean} isActive
 */
export function bindActions(actions, isActive) {
  for (const { button, act } of actions) if (button) element(button).onclick = act;
  addEventListener("keydown", (event) => {
    const action = actions.find(({ keys }) => keys.includes(event.key?.toLowerCase()));
    if (!action || !isActive() || event.defaultPrevented || hasModifier(event) || isForControl(event)) return;
    event.preventDefault();
    action.act();
  });
}
