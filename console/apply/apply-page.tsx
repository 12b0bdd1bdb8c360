import { NavLink, Outlet } from 'react-router';
import { Page } from '../parts/layout.js';
import { AddPosting } from './add-posting.js';

export function ApplyPage() {
  return (
    <Page title="AI Apply" about="Applications sent through employers' own forms" actions={<AddPosting />}>
      <nav className="tabs ruled" aria-label="AI Apply">
        <NavLink to="." end>
          QA queue
        </NavLink>
        <NavLink to="applications">Applications</NavLink>
        <NavLink to="postings">Postings</NavLink>
      </nav>
      <Outlet />
    </Page>
  );
}
