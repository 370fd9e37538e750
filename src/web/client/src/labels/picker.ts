import type { Client } from '../api/client.js';
import type { Field } from '../api/description.js';
import { formatCell, toText } from '../cells/text.js';
import { LoadQueue } from '../loading/load-queue.js';
import type { LabelledKey } from './known-labels.js';
import { captionOf, searchLabels } from './references.js';

export interface PickerOptions {
  client: Client;
  field: Field;
  /** The cell's value. */
  value: unknown;
  /** What was typed to start the edit. */
  typed?: string;
  onPick: (value: unknown) => void;
}

const listHeight = 240;
const noRow: LabelledKey = { value: null, label: '(none)' };
let pickers = 0;

function create<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Record<string, string>, style: string) {
  const element = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.style.cssText = style;
  return element;
}

/**
 * A type-ahead editor for a foreign key, in plain DOM so that any grid can host it. Its list is a popover, which the grid's overflow
 * cannot clip. It takes the arrow keys and Enter, and leaves Escape and Tab to the grid.
 */
export class Picker {
  readonly element = create('div', { class: 'gridapi-picker' }, 'width: 100%; height: 100%');
  readonly #id = `gridapi-picker-${++pickers}`;
  readonly #input: HTMLInputElement;
  readonly #list: HTMLElement;
  readonly #searches = new LoadQueue<'search', LabelledKey[]>();
  #choices: LabelledKey[] = [];
  #active = -1;
  #picksOnArrival = false;

  constructor(private readonly options: PickerOptions) {
    const { field, value, typed = '' } = options;
    this.#input = create(
      'input',
      { role: 'combobox', 'aria-label': captionOf(field), 'aria-expanded': 'true', 'aria-controls': this.#id, autocomplete: 'off' },
      'box-sizing: border-box; width: 100%; height: 100%; padding: 0 10px; border: 0; outline: 0; background: none; color: inherit;'
      + 'font: inherit; vertical-align: top',
    );
    this.#input.placeholder = formatCell(field, value);
    this.#input.value = typed;
    this.#input.addEventListener('input', () => this.#search());
    this.#input.addEventListener('keydown', (event) => this.#onKey(event));
    this.#list = create(
      'div',
      { role: 'listbox', id: this.#id, popover: 'manual' },
      `inset: auto; margin: 0; padding: 4px 0; max-height: ${listHeight}px; max-width: 400px; box-sizing: border-box; overflow: auto;`
      + 'border: 1px solid GrayText; border-radius: 4px; line-height: 26px; text-align: left',
    );
    // The grid ends the edit if the input loses its focus.
    this.#list.addEventListener('mousedown', (event) => event.preventDefault());
    this.element.append(this.#input, this.#list);
  }

  /** Call it once `element` is in the page. */
  open(): void {
    const { left, top, bottom, width } = this.element.getBoundingClientRect();
    const side = bottom + listHeight <= innerHeight ? { top: `${bottom}px` } : { bottom: `${innerHeight - top}px` };
    Object.assign(this.#list.style, { left: `${left}px`, minWidth: `${width}px`, ...side });
    this.#list.showPopover();
    this.#input.focus();
    this.#search();
  }

  destroy(): void {
    this.#searches.clear();
    this.element.remove();
  }

  #search(): void {
    const { client, field, value } = this.options;
    const text = this.#input.value;
    this.#picksOnArrival = false;
    this.#searches.add('search', {
      run: (signal) => searchLabels(client, field, text, { signal }),
      onError: (error) => this.#show([], -1, error.message),
      onDone: (found) => {
        const choices = field.nullable && text === '' ? [noRow, ...found] : found;
        this.#show(choices, text === '' ? choices.findIndex((choice) => choice.value === value) : 0, 'Nothing matches');
        if (this.#picksOnArrival && choices[0]) this.options.onPick(choices[0].value);
      },
    });
  }

  #show(choices: LabelledKey[], active: number, whenEmpty: string): void {
    this.#choices = choices;
    const items = choices.map(({ value, label }, place) => {
      const item = create('div', { role: 'option', id: `${this.#id}-${place}` }, 'padding: 0 10px; cursor: pointer; white-space: nowrap');
      // Where two rows have the same label, only the key tells them apart.
      const isShared = choices.some((other) => other.label === label && other.value !== value);
      item.textContent = isShared ? `${label} (${toText(value)})` : label;
      item.addEventListener('click', () => this.options.onPick(value));
      return item;
    });
    const remark = Object.assign(create('div', { role: 'status' }, 'padding: 0 10px; white-space: normal'), { textContent: whenEmpty });
    this.#list.replaceChildren(...(items.length > 0 ? items : [remark]));
    this.#activate(items.length > 0 ? active : -1);
  }

  #activate(active: number): void {
    this.#active = active;
    this.#input.setAttribute('aria-activedescendant', active < 0 ? '' : `${this.#id}-${active}`);
    this.#list.querySelectorAll<HTMLElement>('[role=option]').forEach((item, place) => {
      item.setAttribute('aria-selected', String(place === active));
      item.style.background = place === active ? 'color-mix(in srgb, currentColor 14%, transparent)' : '';
      if (place === active) item.scrollIntoView({ block: 'nearest' });
    });
  }

  #onKey(event: KeyboardEvent): void {
    const hasText = this.#input.value !== '';
    const choice = this.#choices[this.#active];
    if (event.isComposing) return;
    if (event.key === 'ArrowDown') this.#activate(Math.min(this.#active + 1, this.#choices.length - 1));
    else if (event.key === 'ArrowUp') this.#activate(Math.max(this.#active - 1, 0));
    else if (event.key !== 'Enter' || !(hasText || choice)) return;
    // The list still shows the matches of an earlier text.
    else if (this.#searches.isBusy) this.#picksOnArrival = hasText;
    else if (choice) this.options.onPick(choice.value);
    event.preventDefault();
    event.stopPropagation();
  }
}
