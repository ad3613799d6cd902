export interface RegistrySettings {
  /** Holds no credentials, so it can be logged. */
  url: string;
  auth?: { username: string; password: string };
  tlsCaFile?: string;
}
