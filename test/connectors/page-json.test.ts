import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parsePage, sourceOf } from '../../connectors/engine/page-json.js';
import { parseJson, stringifyJson } from '../../core/json.js';

const pages = fc
  .tuple(
    fc.array(fc.oneof(fc.dictionary(fc.string(), fc.jsonValue({ stringUnit: 'binary' })), fc.jsonValue())),
    fc.jsonValue(),
    fc.nat(2),
  )
  .map(([results, next, indent]) => JSON.stringify({ data: { results, next } }, null, indent));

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
      expect(outcomeOf(() => parsePage(body, 3))).toBe(expected);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('only a record that jsonb and a double take as it is keeps its bytes', () => {
  const plain = '{ "name": "Zoë \\"}\\\\", "pay": 1.50, "open": true }';
  const awkward = [
    '{"a":"\\u0000"}',
    '{"a":[9007199254740993]}',
    '{"a":1e400}',
    '{"a":0.1000000000000000001}',
  ];
  const records = parsePage(Buffer.from(`\ufeff[${[plain, ...awkward].join()}]`), 1);
  expect(records.map((record) => sourceOf(record)?.toString())).toEqual([
    plain,
    ...awkward.map(() => undefined),
  ]);
  expect(records.slice(1).map((record) => stringifyJson(record))).toEqual(awkward);
});
