/** What a workbook says about its sheets: their names, their shared texts and their number formats. */
import { posix } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type { Archive } from '../archive.js';
import type { Reading } from '../options.js';
import { localName, newXmlParser } from '../xml-tree.js';
import { cellFormat, type CellFormat } from './formats.js';

const WORKBOOK = 'xl/workbook.xml';
const TEXTS_PER_BLOCK = 1024;

export type Attributes = Record<string, string | undefined>;

interface Visitor {
  open?: (name: string, attributes: Attributes) => void;
  text?: (text: string) => void;
  close?: (name: string) => void;
}

export interface Sheet {
  name: string;
  part: string;
  isHidden: boolean;
}

export interface Workbook {
  /** Every tab in order. That of a chart has no cells. */
  sheets: Sheet[];
  /** Its dates count from 1904. `unusual` is for the spelling "true". */
  epoch1904?: 'usual' | 'unusual';
  /** It asks to be calculated on opening, so its stored results may be stand-ins. */
  isUncalculated: boolean;
  /** By a cell's style. */
  formats: CellFormat[];
  sharedText(index: number): { text: string; isCdata: boolean };
  /** Yields whenever the visitor has seen some more of the part. */
  walk(part: string, visitor: Visitor & { cdata?: () => void }): AsyncGenerator<void>;
}

export const isWorkbook = ({ names }: Archive) => names.includes(WORKBOOK);

export const unreadable = (reading: Reading) =>
  reading.error('is a workbook that cannot be read. Open it and save it again, as .xlsx or as CSV.');

export async function openWorkbook(archive: Archive, reading: Reading): Promise<Workbook> {
  const walk: Workbook['walk'] = async function* (part, { open, text, close, cdata }) {
    const parser = newXmlParser();
    parser.onopentag = ({ name, attributes }) => open?.(localName(name), attributes as Attributes);
    parser.onclosetag = (name) => close?.(localName(name));
    parser.ontext = parser.oncdata = (piece) => text?.(piece);
    parser.onopencdata = () => cdata?.();
    parser.onerror = () => {
      throw unreadable(reading);
    };
    const decoder = new StringDecoder();
    for await (const chunk of archive.read(part)) yield void parser.write(decoder.write(chunk));
    parser.close();
  };
  async function visit(part: string | undefined, visitor: Parameters<Workbook['walk']>[1]): Promise<void> {
    const steps = part && archive.names.includes(part) ? walk(part, visitor) : undefined;
    while (steps && !(await steps.next()).done);
  }

  // By their id, and by their kind.
  const parts = new Map<string, string>();
  await visit('xl/_rels/workbook.xml.rels', {
    open(_name, { Id = '', Type = '', Target = '' }) {
      const part = posix.resolve('/xl', Target).slice(1);
      parts.set(Id, part).set(`/${posix.basename(Type)}`, part);
    },
  });

  const sheets: Sheet[] = [];
  let epoch1904: Workbook['epoch1904'];
  let isUncalculated = false;
  await visit(WORKBOOK, {
    open(name, { date1904, state = 'visible', ...attributes }) {
      if (name === 'workbookPr' && (date1904 === '1' || date1904 === 'true'))
        epoch1904 = date1904 === '1' ? 'usual' : 'unusual';
      if (name === 'calcPr') isUncalculated = /^(1|true)$/.test(attributes.fullCalcOnLoad ?? '');
      const [, id = ''] = Object.entries(attributes).find(([key]) => localName(key) === 'id') ?? [];
      const part = name === 'sheet' ? parts.get(id) : undefined;
      if (part) sheets.push({ name: attributes.name ?? '', part, isHidden: state !== 'visible' });
    },
  });

  const formats: CellFormat[] = [];
  const codes = new Map<string | undefined, string | undefined>();
  let section = '';
  await visit(parts.get('/styles'), {
    open(name, { numFmtId, formatCode }) {
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) section = name;
      if (name === 'numFmt' && section === 'numFmts') codes.set(numFmtId, formatCode);
      if (name === 'xf' && section === 'cellXfs')
        formats.push(cellFormat(Number(numFmtId), codes.get(numFmtId)));
    },
  });

  const texts = new SharedTexts();
  await visit(
    parts.get('/sharedStrings') ?? 'xl/sharedStrings.xml',
    textReader('si', (text, isCdata) => texts.add(text, isCdata)),
  );
  return { sheets, epoch1904, isUncalculated, formats, sharedText: (index) => texts.at(index), walk };
}

/** Joins the runs of each rich text, without the guides to its pronunciation. */
export function textReader(element: string, take: (text: string, isCdata: boolean) => void) {
  let [text, isInText, isInGuide, isCdata] = ['', false, false, false];
  return {
    open: (name: string) => {
      isInText = name === 't' && !isInGuide;
      if (name === 'rPh') isInGuide = true;
    },
    text: (piece: string) => {
      if (isInText) text += piece;
    },
    cdata: () => {
      isCdata = true;
    },
    close: (name: string) => {
      isInText = false;
      if (name === 'rPh') isInGuide = false;
      if (name !== element) return;
      take(text, isCdata);
      [text, isCdata] = ['', false];
    },
  };
}

/** Any cell may name any of them, so they stay in memory, as bytes. As strings they would take four times as much. */
class SharedTexts {
  private readonly blocks: { bytes: Buffer; ends: Uint32Array }[] = [];
  private pending: string[] = [];

  add(text: string, isCdata: boolean): void {
    if (this.pending.push(`${Number(isCdata)}${text}`) < TEXTS_PER_BLOCK) return;
    let end = 0;
    const ends = Uint32Array.from(this.pending, (one) => (end += Buffer.byteLength(one)));
    this.blocks.push({ bytes: Buffer.from(this.pending.join('')), ends });
    this.pending = [];
  }

  at(index: number): { text: string; isCdata: boolean } {
    const block = this.blocks[Math.floor(index / TEXTS_PER_BLOCK)];
    const at = index % TEXTS_PER_BLOCK;
    const marked =
      block?.bytes.toString('utf8', block.ends[at - 1] ?? 0, block.ends[at]) ??
      this.pending[index - this.blocks.length * TEXTS_PER_BLOCK] ??
      '';
    return { text: marked.slice(1), isCdata: marked.startsWith('1') };
  }
}
