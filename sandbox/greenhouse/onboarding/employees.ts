import { z } from 'zod';
import { DEPARTMENTS, JOB_TITLES, PLACES } from '../../kit/fiction.js';
import { nulls, personOf, pick } from '../../kit/fields.js';
import type { Fields, Model, Records, Row } from '../../kit/records.js';
import { QueryError, type Schema } from './graphql.js';

export const MAX_PAGE = 25;

export const SCHEMA: Schema = {
  Query: 'employees:EmployeeConnection employee:Employee rateLimit:RateLimit complexityInfo:ComplexityInfo',
  EmployeeConnection: 'edges:EmployeeEdge pageInfo:PageInfo',
  EmployeeEdge: 'node:Employee cursor',
  PageInfo: 'hasNextPage endCursor',
  Employee: `id firstName middleName lastName preferredFirstName preferredLastName email personalEmail title
    phoneNumber phoneNumbers:PhoneNumber
    employmentStatus startDate dateOfTermination dateOfBirth workCountryCode department:Named location:Named
    manager:Employee hrManager:Employee documents:Document customFieldValues:CustomFieldValue
    greenhouseRecruitingData:RecruitingData createdAt updatedAt`,
  Named: 'id name',
  PhoneNumber: 'number type',
  Document: 'id',
  CustomFieldValue: 'customField:Named value',
  RecruitingData: 'applicationId',
  RateLimit: 'limit remaining resetAt',
  ComplexityInfo: 'score maximum',
};

/** The first has no manager and manages the rest. Every tenth has left. */
export const employees: Model = {
  count: 30,
  seed(seed) {
    const { first, last, email, phone } = personOf(seed);
    const { nth, index } = seed;
    const hasLeft = index % 10 === 9;
    return {
      firstName: first,
      lastName: last,
      email,
      personalEmail: `home.${email}`,
      phoneNumber: '+1 202 555 0100',
      phoneNumbers: [
        { number: '+1 202 555 0100', type: 'work' },
        { number: phone, type: 'mobile' },
      ],
      title: nth(JOB_TITLES),
      employmentStatus: hasLeft ? 'Terminated' : nth(['Full-time', 'Full-time', 'Part-time', 'Contractor']),
      startDate: '2025-03-01',
      dateOfTermination: hasLeft ? '2026-06-30' : null,
      dateOfBirth: `19${seed.random.int(70, 99)}-05-17`,
      workCountryCode: nth(['DEU', 'PRT', 'USA', 'CAN']),
      department: { id: 1 + (index % DEPARTMENTS.length), name: nth(DEPARTMENTS) },
      location: { id: 1 + (index % PLACES.length), name: nth(PLACES).city },
      documents: [],
      customFieldValues: [
        { customField: { id: 'shirt_size', name: 'Shirt size' }, value: nth(['S', 'M', 'L']) },
      ],
      greenhouseRecruitingData: nth([{ applicationId: 7000 + index }, null]),
      ...nulls('middleName preferredFirstName preferredLastName hrManager'),
    };
  },
  added(row, records) {
    const [head = row] = records.where('employees', {}, 1);
    if (!('manager' in row)) row.manager = head === row ? null : pick(head, 'id firstName lastName email');
  },
};

const time = z.iso.datetime({ offset: true }).transform(Date.parse).nullish();
const window = z.strictObject({ after: time, before: time }).nullish();
const listArguments = z.strictObject({
  first: z.int().positive(),
  after: z.string().nullish(),
  updatedAt: window,
  createdAt: window,
});

/** Both bounds are exclusive. */
function isWithin(value: unknown, bounds: z.infer<typeof window>): boolean {
  const at = Date.parse(String(value));
  return at > (bounds?.after ?? -Infinity) && at < (bounds?.before ?? Infinity);
}

export function listEmployees(data: Records, args: Fields): Fields {
  const { data: given, error } = listArguments.safeParse(args);
  if (error) throw new QueryError(z.prettifyError(error));
  const afterId = Number(Buffer.from(given.after ?? '', 'base64').toString());
  if (given.after != null && cursorOf(afterId) !== given.after)
    throw new QueryError('The cursor is invalid.');
  const where = (row: Row) =>
    Number(row.id) > afterId &&
    isWithin(row.updatedAt, given.updatedAt) &&
    isWithin(row.createdAt, given.createdAt);
  const { rows, next } = data.page('employees', { size: Math.min(given.first, MAX_PAGE), where });
  const edges = rows.map((node) => ({ node, cursor: cursorOf(Number(node.id)) }));
  return { edges, pageInfo: { hasNextPage: next !== undefined, endCursor: edges.at(-1)?.cursor } };
}

const cursorOf = (id: number) => btoa(String(id));
