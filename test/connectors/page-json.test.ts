import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { splitPage } from '../../connectors/engine/page-json.js';
import { isJsonObject, parseJson, stringifyJson } from '../../core/json.js';
import { RawRecord } from '../../core/raw-record.js';

const pages = fc
  .tuple(
    fc.array(
      fc.oneof(
        fc.record({
          name: fc.string({ unit: 'binary' }),
          id: fc.oneof(fc.nat(), fc.uuid(), fc.string()),
          rest: fc.jsonValue({ maxDepth: 2 }),
        }),
        fc.jsonValue({ maxDepth: 2 }),
      ),
    ),
    fc.jsonValue(),
    fc.nat(2),
  )
  .map(([results, next, indent]) => JSON.stringify({ data: { results, next } }, null, indent));

function parsed(value) {
  if (value instanceof RawRecord) {
    const record = value.parse();
    return String(record.id) === value.id ? record : 'under another id';
  }
  if (Array.isArray(value)) return value.map(parsed);
  return isJsonObject(value)
    ? Object.fromEntries(Object.entries(value).map(([field, item]) => [field, parsed(item)]))
    : value;
}

function outcomeOf(parse) {
  try {
    return stringifyJson(parse());
  } catch {
    return 'malformed';
  }
}

test('a page reads as it does whole, also with a byte cut out or put in', () => {
  const damage = fc.tuple(
    fc.nat(),
    fc.nat(1),
    fc.constantFrom('', '"', '\\', '{', '}', '[', ']', ',', '1', '\xff'),
  );
  fc.assert(
    fc.property(pages, damage, (text, [position, cut, added]) => {
      const whole = Buffer.from(text);
      const at = position % whole.length;
      const body = Buffer.concat([
        whole.subarray(0, at),
        Buffer.from(added, 'latin1'),
        whole.subarray(at + cut),
      ]);
      const expected = outcomeOf(() => parseJson(new TextDecoder('utf-8', { fatal: true }).decode(body)));
      expect(outcomeOf(() => parsed(splitPage(body, 3)))).toBe(expected);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('only a record with a plain id, which jsonb and a double take as it is, stays raw', () => {
  const plain = '{ "name": "Zoë \\"}\\\\", "id": 7, "of": { "id": 8 }, "pay": 1.50 }';
  const awkward = ['"\\u0000"', '[9007199254740993]', '1e400', '0.1000000000000000001', '"id"'].map(
    (value) => `{"id":1,"a":${value}}`,
  );
  awkward.push('{"id":" 7"}', '{"id":1.5}', '{"of":{"id":8}}');
  const [raw, ...others] = splitPage(Buffer.from(`\ufeff[${[plain, ...awkward].join()}]`), 1);
  expect([raw.id, raw.bytes.toString()]).toEqual(['7', plain]);
  expect(others.map((record) => stringifyJson(record))).toEqual(awkward);
});
