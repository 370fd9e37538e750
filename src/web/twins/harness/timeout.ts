/** How long an action or a comparison waits before it fails, in milliseconds. */
export const timeout = Number(process.env.TWIN_TIMEOUT ?? 30_000);
