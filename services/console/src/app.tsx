import type { Session } from '@meterline/contracts/responses';
import type { ComponentChildren } from 'preact';
import { useEffect, useErrorBoundary, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { access, apiUrl, hasToken, setToken, useApi } from './api.ts';
import { words } from './format.ts';
import { AccountPages } from './pages/account.tsx';
import { AccountsPage } from './pages/accounts.tsx';
import { DocumentsPage } from './pages/documents.tsx';
import { DraftsPage } from './pages/drafts.tsx';
import { FinancePage } from './pages/finance.tsx';
import { PipelinePage } from './pages/pipeline.tsx';
import { PricesPage } from './pages/prices.tsx';
import { ProblemsPage } from './pages/problems.tsx';
import { SignIn } from './pages/sign-in.tsx';
import { href, useRoute } from './router.ts';
import { SessionContext } from './session.ts';
import { chooseTheme, useTheme } from './theme.ts';
import { AlarmBanner, Outcome } from './ui/banners.tsx';
import { Loaded } from './ui/loaded.tsx';
import { Badge, Choices, NoSuchPage, Notice } from './ui/parts.tsx';

const SECTIONS = {
  finance: FinancePage,
  invoices: DocumentsPage,
  drafts: DraftsPage,
  accounts: AccountsPage,
  prices: PricesPage,
  problems: ProblemsPage,
  pipeline: PipelinePage,
};

type Section = keyof typeof SECTIONS;

/** A customer has only their own account, and files have no pipeline. */
function sectionsOf({ mode, account }: Session): Section[] {
  const all = account === null ? (Object.keys(SECTIONS) as Section[]) : [];
  return all.filter((name) => name !== 'pipeline' || mode === 'deployment');
}

const homeOf = ({ account }: Session) => href(account === null ? ['finance'] : ['accounts', account]);

function Page({ session }: { session: Session }) {
  const [section, account, ...rest] = useRoute().path;
  const [error] = useErrorBoundary(console.error) as [Error | undefined, unknown];
  const offLimits = session.account !== null && (section !== 'accounts' || account === undefined);
  const goHome = !section || offLimits || (section === 'pipeline' && session.mode === 'files');
  useEffect(() => void (goHome && location.replace(homeOf(session))), [goHome]);
  if (goHome) return null;
  if (error) {
    return (
      <Notice tone="bad" title="This page could not be shown:">
        {error.message}
      </Notice>
    );
  }
  if (section === 'accounts' && account !== undefined) return <AccountPages name={account} path={rest} />;
  const Shown = Object.hasOwn(SECTIONS, section) ? SECTIONS[section as Section] : NoSuchPage;
  return <Shown />;
}

interface ShellProps {
  session?: Session | undefined;
  onSignOut?: () => void;
  children: ComponentChildren;
}

function Shell({ session, onSignOut, children }: ShellProps) {
  const { path } = useRoute();
  const main = useRef<HTMLElement>(null);
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  const shown = useRef(href(path));
  useEffect(() => {
    if (shown.current !== href(path)) main.current?.focus({ preventScroll: true });
    shown.current = href(path);
  }, [href(path)]);
  const sections = session ? sectionsOf(session) : [];
  return (
    <>
      <header class="top">
        <div>
          <button class="skip" onClick={() => main.current?.focus()}>
            Skip to the content
          </button>
          <a class="brand" href="#/">
            <img src="assets/icon.svg" alt="" width={22} height={22} />
            Meterline
          </a>
          {sections.length > 0 && (
            <Choices
              look="tabs"
              label="Sections"
              links={sections.map((name) => [words(name), href([name]), name === path[0]])}
            />
          )}
          <div class="tools">
            {session?.mode === 'files' && <Badge tone="neutral">Billed from files</Badge>}
            <button
              class="quiet"
              aria-label={`Use the ${other} theme`}
              title={`Use the ${other} theme`}
              onClick={() => chooseTheme(other)}
            >
              <svg width="16" height="16" viewBox="0 0 16 16" aria-hidden="true">
                <circle cx="8" cy="8" r="6.5" fill="none" stroke="currentColor" stroke-width="1.5" />
                <path d="M8 1.5a6.5 6.5 0 0 1 0 13z" fill="currentColor" />
              </svg>
            </button>
            {onSignOut && hasToken() && <button onClick={onSignOut}>Sign out</button>}
          </div>
        </div>
      </header>
      <main ref={main} tabIndex={-1}>
        {children}
      </main>
      <Outcome />
    </>
  );
}

function SignedIn({ onSignOut }: { onSignOut: () => void }) {
  const session = useApi<Session>(apiUrl(['session']));
  const { path } = useRoute();
  return (
    <Shell session={session.data} onSignOut={onSignOut}>
      <Loaded from={session}>
        {(data) => (
          <SessionContext.Provider value={data}>
            {sectionsOf(data).includes('pipeline') && path[0] !== 'pipeline' && <AlarmBanner />}
            <Page key={href(path.slice(0, 2))} session={data} />
          </SessionContext.Provider>
        )}
      </Loaded>
    </Shell>
  );
}

export function App() {
  const [locked, setLocked] = useState<{ refused: boolean } | undefined>(undefined);
  const lock = (refused: boolean) => {
    setToken(null);
    setLocked((before) => before ?? { refused });
  };
  useLayoutEffect(() => access.addEventListener('refused', () => lock(hasToken())), []);
  if (!locked) return <SignedIn onSignOut={() => lock(false)} />;
  return (
    <Shell>
      <SignIn refused={locked.refused} onDone={() => setLocked(undefined)} />
    </Shell>
  );
}
