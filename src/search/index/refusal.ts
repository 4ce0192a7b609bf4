/** The search has met something that it cannot tie to the index program. The message is for whoever debugs it. */
export class Refusal extends Error {}
