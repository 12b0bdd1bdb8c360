import { employee } from './hris.js';
import type { Fields, Model } from './model.js';
import { day, EXTENSIONS, NAMED, REF } from './parts.js';

const euros = (value: number): Fields => ({ currency: 'EUR', value });

function totals(gross: number, suffix = ''): Fields {
  const net = euros(Math.round(gross * 0.62));
  return { [`gross_pay${suffix}`]: euros(gross), [`net_pay${suffix}`]: net, [`paid_amount${suffix}`]: net };
}

export const hrisPayrollModels = {
  hris_pay_runs: {
    count: 2,
    seed: ({ index, each }) => ({
      start_date: day(index * 28),
      end_date: day(index * 28 + 27),
      legal_entity_id: each('hris_legal_entities'),
      totals: totals(15_600),
    }),
    filters: { legal_entity_ids: 'legal_entity_id' },
  },
  hris_payslips: {
    count: 6,
    seed: ({ each }) => ({
      employee_id: each('hris_employees'),
      pay_run_id: each('hris_pay_runs'),
      totals: { ...totals(5200), ...totals(10_400, '_ytd') },
      ...EXTENSIONS,
    }),
    hidden: ['employee_id', 'pay_run_id'],
    embeds: {
      employee,
      pay_run: {
        model: 'hris_pay_runs',
        via: 'pay_run_id',
        pick: `${REF} start_date end_date legal_entity_id`,
      },
      line_items: {
        model: 'hris_payslip_line_items',
        back: 'payslip_id',
        pick: `${NAMED} pay_code amount amount_ytd custom_fields integration_fields`,
        tracks: 'edits',
      },
    },
    filters: {
      legal_entity_ids: 'pay_run.legal_entity_id',
      employee_ids: 'employee.id',
      payrun_ids: 'pay_run.id',
    },
  },
  hris_payslip_line_items: {
    unlisted: true,
    count: 6,
    seed: ({ each }) => ({
      payslip_id: each('hris_payslips'),
      name: 'Base salary',
      pay_code: { remote_id: '1000', remote_label: 'Salary' },
      amount: euros(5200),
      amount_ytd: euros(10_400),
      ...EXTENSIONS,
    }),
  },
  hris_pay_groups: {
    announcedAs: null,
    count: 2,
    seed: ({ random, nth, ids }) => ({
      name: nth(['Monthly', 'Every two weeks']),
      member_ids: random.sample(ids('hris_employees'), 4),
    }),
    embeds: { members: { ...employee, via: 'member_ids', pick: REF } },
    filters: { employee_ids: 'members.id' },
  },
} satisfies Record<string, Model>;
