import type { Api } from '../../cli/api.js';
import type { Random } from '../../sandbox/kit/index.js';
import { careersIn, type Delivered } from './checks.js';
import type { Webhook } from './customer.js';

/** Every employee has this in a field that the integration does not keep. */
export const WITHHELD = 'planted-withheld';

export interface Employee {
  number: number;
  /** In their name and address, and in nobody else's. */
  planted: string;
  email: string;
  title: string;
  state: 'employed' | 'left' | 'erased';
  /** The events that are owed, as `careersIn` gives them. */
  career: string[];
}

/** Brings the source up to date with the latest step of someone's career. */
type Publish = (employee: Employee, step: 'joined' | 'moved' | 'left') => Webhook | undefined;

/** One customer's people, who join, move, leave and ask to be erased. */
export class Staff {
  readonly employees: Employee[] = [];
  /** What each channel has brought. */
  channels: Delivered[][] = [];

  constructor(
    readonly id: string,
    private readonly api: Api,
    private readonly publish: Publish,
  ) {}

  /** By itself, for those of the first load, who have no event. */
  add(title = 'Veteran'): Employee {
    const number = this.employees.length + 1;
    const planted = `planted-${this.id}-${number}x`;
    const email = `${planted}@example.com`;
    const employee: Employee = { number, planted, email, title, state: 'employed', career: [] };
    this.employees.push(employee);
    return employee;
  }

  change(random: Random, mark: string): Webhook | undefined {
    const roll = random.int(1, 100);
    const employed = this.employees.filter(({ state }) => state === 'employed');
    // With few people, the deletion guard would hold a leaver.
    const employee = roll > 30 && employed.length > 3 ? random.pick(employed) : undefined;
    if (!employee || !this.isAnnounced(employee)) return this.step(this.add(mark), 'joined');
    if (roll <= 65) return this.step(Object.assign(employee, { title: mark }), 'moved');
    if (roll <= 80) return this.step(Object.assign(employee, { state: 'left' }), 'left');
    // The source keeps them, so later syncs must skip them.
    employee.state = 'erased';
    const { email } = employee;
    return () => this.api.call('POST', `/v1/integrations/${this.id}/people/erase`, { email }).then(() => 200);
  }

  private step(employee: Employee, step: Parameters<Publish>[1]): Webhook | undefined {
    employee.career.push(`employee_${step} as ${employee.title}`);
    return this.publish(employee, step);
  }

  /** Two steps between syncs may rightly come as one, and an erasure empties events that are still on their way. */
  private isAnnounced({ email, career }: Employee): boolean {
    return this.channels.every(
      (delivered) => (careersIn(delivered, this.id).get(email)?.length ?? 0) >= career.length,
    );
  }
}
