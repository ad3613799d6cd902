import { json, type Workspace } from '@meterline/state';
import { Catalogs, type CatalogRevision } from './catalogs.ts';
import type { Profile } from './profile.ts';
import { Terms } from './terms.ts';

const CATALOGS = 'catalogs';
const PROFILES = 'profiles';

/** A shard's configuration. Each worker keeps its own copy, so that it reads what the log said at its position. */
export class Directory {
  private readonly profiles = new Map<string, Profile>();
  private readonly terms = new Map<string, Terms>();
  /** Those of the accounts that were never configured, by profile. */
  private readonly defaultTerms = new Map<string, Terms>();
  catalogs = new Catalogs();

  private constructor(private readonly workspace: Workspace) {}

  /** Loads every account, or only those named. */
  static async open(workspace: Workspace, only?: readonly string[]): Promise<Directory> {
    const directory = new Directory(workspace);
    const stored = await workspace.reader.all(CATALOGS);
    const revisions = stored.map(([, text]) => json<CatalogRevision>().decode(text));
    directory.catalogs = new Catalogs([
      ...directory.catalogs.stored,
      ...revisions.sort((a, b) => a.version - b.version),
    ]);
    for (const [name, profile] of await workspace.readAll(PROFILES, json<Profile>(), only)) {
      directory.profiles.set(name, profile);
    }
    return directory;
  }

  get catalog(): CatalogRevision {
    return this.catalogs.latest;
  }

  get accounts(): string[] {
    return [...this.profiles.keys()];
  }

  addCatalog(revision: CatalogRevision): void {
    this.catalogs = this.catalogs.with(revision);
    this.terms.clear();
    this.defaultTerms.clear();
    this.workspace.put(CATALOGS, String(revision.version), revision);
  }

  profileOf(account: string): Profile | undefined {
    return this.profiles.get(account);
  }

  setProfile(account: string, profile: Profile): void {
    this.profiles.set(account, profile);
    this.terms.delete(account);
    this.workspace.put(PROFILES, account, profile);
  }

  termsOf(account: string): Terms {
    let terms = this.terms.get(account);
    if (!terms) {
      const profile = this.profiles.get(account);
      if (!profile) throw new RangeError(`account ${JSON.stringify(account)} has not been opened`);
      this.terms.set(account, (terms = this.sharedTerms(profile)));
    }
    return terms;
  }

  termsUnder(profile: Profile): Terms {
    return new Terms(this.catalogs, profile);
  }

  private sharedTerms(profile: Profile): Terms {
    if (profile.revisions.length > 0) return this.termsUnder(profile);
    const key = JSON.stringify(profile);
    const terms = this.defaultTerms.get(key) ?? this.termsUnder(profile);
    this.defaultTerms.set(key, terms);
    return terms;
  }
}
