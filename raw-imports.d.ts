/** A file imported as text, so that Lua scripts and schemas travel inside the bundle. */
declare module '*?raw' {
  const text: string;
  export default text;
}
