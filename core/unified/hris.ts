/** Kombo's HRIS records, as core/unified/ats.ts has those of an ATS. */
import type { Named } from './ats.js';
import { blank, type Builder, type Ref, type Stamps, type Text } from './records.js';

export interface Colleague extends Ref {
  first_name: Text;
  last_name: Text;
  display_full_name: Text;
  work_email: Text;
}

export interface Employee extends Colleague, Stamps {
  job_title: Text;
  personal_email: Text;
  mobile_phone_number: Text;
  employment_status: 'ACTIVE' | 'PENDING' | 'INACTIVE' | 'LEAVE';
  employment_type: Text;
  date_of_birth: Text;
  start_date: Text;
  termination_date: Text;
  manager: Colleague | null;
  groups: (Named & { type: 'DEPARTMENT' | 'TEAM' | 'COST_CENTER' })[];
  work_location: (Named & { changed_at: string }) | null;
}

const EMPLOYEE = blank(
  `remote_data custom_fields remote_created_at first_name last_name employee_number nationality display_full_name
   job_title work_email personal_email mobile_phone_number ssn tax_id employment_status employment_type weekly_hours
   avatar legal_entity_id date_of_birth start_date termination_date manager legal_entity work_location`,
  'integration_fields employments time_off_balances groups teams',
);
const MANAGER = blank('employee_number termination_date');
const LOCATION = blank('address type remote_deleted_at remote_data');

export const employee: Builder<Employee> = ({ manager, work_location: location, ...fields }) =>
  EMPLOYEE({
    ...fields,
    manager: manager && MANAGER(manager),
    manager_id: manager?.id ?? null,
    work_location: location && LOCATION(location),
    work_location_id: location?.id ?? null,
  });
