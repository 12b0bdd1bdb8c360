import { Anchor, Button, Group, Menu, Text, useMantineColorScheme } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useEffect, useEffectEvent } from 'react';
import { Link, Navigate, NavigationType, Outlet, useLocation, useNavigationType } from 'react-router';
import { forgetSession } from '../api/queries.js';
import { request } from '../api/request.js';
import { Empty } from '../parts/loaded.js';
import { toastError, Toasts } from '../parts/toasts.js';
import { CrashBoundary } from './crash-boundary.js';
import logo from './logo.svg';
import { sectionAt, useSections } from './sections.js';
import { useSession } from './session.js';
import { ShortcutHelp, useShortcuts } from './shortcuts.js';

/** A new page begins at its top. Going back, the browser restores the place. */
function useScrollReset(pathname: string): void {
  const isBack = useNavigationType() === NavigationType.Pop;
  const reset = useEffectEvent(() => isBack || scrollTo(0, 0));
  useEffect(() => void reset(), [pathname]);
}

export function Shell() {
  const { pathname } = useLocation();
  const [isHelping, help] = useDisclosure();
  useShortcuts(help.open);
  useScrollReset(pathname);
  const [sections, current] = [useSections(), sectionAt(pathname)];
  const isOpen = current && sections.includes(current);
  return (
    <>
      <header className="bar">
        <Group className="column" gap="0 28px">
          <Anchor href="#content" className="skip">
            Skip to the content
          </Anchor>
          <Group gap={8} fw={600} mih={44}>
            <img src={logo} alt="" width={22} /> Syncline
          </Group>
          <nav className="tabs" aria-label="Sections">
            {sections.map((section) => (
              <Link key={section.to} to={section.to} aria-current={section === current ? 'page' : undefined}>
                {section.name}
              </Link>
            ))}
          </nav>
          <AccountMenu onHelp={help.open} />
        </Group>
      </header>
      <main id="content" className="column" tabIndex={-1}>
        <CrashBoundary place={pathname}>
          {isOpen ? <Outlet /> : <Closed instead={pathname === '/' ? sections[0]?.to : undefined} />}
        </CrashBoundary>
      </main>
      <ShortcutHelp opened={isHelping} onClose={help.close} />
      <Toasts />
    </>
  );
}

function Closed({ instead }: { instead?: string }) {
  const { is_person } = useSession();
  if (instead) return <Navigate to={instead} replace />;
  if (is_person)
    return (
      <Empty title="Your groups may not open this page" hint="Ask whoever runs Syncline for more rights." />
    );
  return <Empty title="This key may not open this page" hint="Sign in with a key that has more rights." />;
}

const SCHEMES = { auto: 'As the system', light: 'Light', dark: 'Dark' };

function AccountMenu({ onHelp }: { onHelp: () => void }) {
  const { name, read_only } = useSession();
  // Suspending transitions writes to innerHTML, which the page's policy forbids.
  const { colorScheme, setColorScheme } = useMantineColorScheme({ keepTransitions: true });
  const signOut = () => void request('DELETE', '/v1/session').then(forgetSession, toastError);
  return (
    <Menu position="bottom-end" width={220}>
      <Menu.Target>
        <Button variant="subtle" color="gray" ml="auto" fw={400} rightSection={<span aria-hidden>▾</span>}>
          <Text span inherit truncate maw={260} title={name}>
            {name}
            {read_only && ' (read-only)'}
          </Text>
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>Theme</Menu.Label>
        {(['auto', 'light', 'dark'] as const).map((scheme) => (
          <Menu.Item
            key={scheme}
            onClick={() => setColorScheme(scheme)}
            rightSection={scheme === colorScheme && '✓'}
          >
            {SCHEMES[scheme]}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item onClick={onHelp} rightSection="?">
          Keyboard shortcuts
        </Menu.Item>
        <Menu.Item component="a" href="/docs" target="_blank">
          API reference
        </Menu.Item>
        <Menu.Item onClick={signOut}>Sign out</Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
