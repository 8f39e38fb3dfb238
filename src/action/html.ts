// Summaries and comments are HTML with no blank line in it, so that GitHub reads none of their text as Markdown.

/** A piece of HTML. A plain string in its place is text, and is escaped. */
export interface Html {
  html: string;
}

/** Text, or HTML. */
export type Inline = string | number | Html;

const MAX_TEXT_LENGTH = 4000;
const MAX_ROWS = 100;
const LEFT_OUT = '<p>Some details are left out, as they do not fit.</p>';

/** A word that GitHub would turn into a mention, a reference, a link, an emoji or a formula, unless it is code. */
const ACTIVE_WORD = /[@#$]|:\S|www\.|\bGH-\d|^\W*[0-9a-f]{7,40}\W*$/i;

/** Escapes text. Characters that cannot be seen, or that turn the text around, are replaced. */
function escapeHtml(text: string): string {
  return text
    .replace(/[&<>"'\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

function shorten(text: string): string {
  return text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH).replace(/\p{Cs}$/u, '')}…` : text;
}

function render(content: Inline): string {
  if (typeof content === 'object') return content.html;
  return shorten(String(content))
    .split(' ')
    .map((word) => (ACTIVE_WORD.test(word) ? code(word).html : escapeHtml(word)))
    .join(' ');
}

/** Wraps text and HTML in an element. */
export function element(name: string, ...contents: Inline[]): Html {
  return { html: `<${name}>${contents.map(render).join('')}</${name}>` };
}

/** Shows a name or a path as code, in which GitHub links nothing. */
export function code(text: string): Html {
  return { html: `<code>${escapeHtml(shorten(text))}</code>` };
}

/** Shows text as a block of code. It is never shortened, as it may be a command. */
export function codeBlock(text: string): Html {
  return { html: `<pre><code>${escapeHtml(text)}</code></pre>` };
}

/** Makes a link. Only an address on the web gets one. */
export function link(text: string, url: string): Html {
  const html = escapeHtml(shorten(text));
  return /^https?:\/\//.test(url) ? { html: `<a href="${escapeHtml(url)}">${html}</a>` } : code(text);
}

/** Makes a table, or nothing if it has no rows. A long one ends in a row that counts the rest. */
export function table(head: string[], rows: Inline[][]): Html[] {
  const row = (cells: Inline[], name: string): Html => element('tr', ...cells.map((cell) => element(name, cell)));
  const shown = rows.length > MAX_ROWS ? [...rows.slice(0, MAX_ROWS), [`and ${rows.length - MAX_ROWS} more`]] : rows;
  return rows.length === 0 ? [] : [element('table', row(head, 'th'), ...shown.map((cells) => row(cells, 'td')))];
}

/** Folds blocks away under a title, or gives nothing if there are none. */
export function fold(title: string, blocks: Html[]): Html[] {
  return blocks.length === 0 ? [] : [element('details', element('summary', title), ...blocks)];
}

/** Joins blocks into at most `maxBytes`. Earlier ones go first, and a note stands for any that do not fit. */
export function joinBlocks(blocks: Html[], maxBytes: number): string {
  let room = maxBytes - LEFT_OUT.length - 1;
  const lines: string[] = [];
  for (const { html } of blocks) {
    const bytes = Buffer.byteLength(html) + 1;
    if (bytes > room) continue;
    room -= bytes;
    lines.push(html);
  }
  return `${[...lines, ...(lines.length < blocks.length ? [LEFT_OUT] : [])].join('\n')}\n`;
}
