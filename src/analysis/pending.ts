/** TEMPORARY: stands in for parts that are about to land. */
export class LemmaCache {}
