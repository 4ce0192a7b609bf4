/** A user's text as TeX that shows it and does nothing else. The result is ASCII, and needs only the OT1 fonts. */

const NAMES =
  "α alpha,β beta,γ gamma,δ delta,ε varepsilon,ζ zeta,η eta,θ theta,ι iota,κ kappa,λ lambda,μ mu,µ mu,ν nu,ξ xi," +
  "π pi,ρ rho,σ sigma,τ tau,υ upsilon,φ varphi,χ chi,ψ psi,ω omega,Γ Gamma,Δ Delta,Θ Theta,Λ Lambda,Ξ Xi,Π Pi," +
  "Σ Sigma,Φ Phi,Ψ Psi,Ω Omega";
const SIGNS = "→ rightarrow,⇒ Rightarrow,≤ leq,≥ geq,≠ neq,× times,· cdot,… ldots,⊸ multimap,ℓ ell";

export const GREEK = commandsOf(NAMES);
const SYMBOLS = new Map([...GREEK, ...commandsOf(SIGNS)]);

const LETTERS = commandsOf("ß ss,æ ae,Æ AE,œ oe,Œ OE,ø o,Ø O");

const ACCENTS: Readonly<Record<string, string>> = {
  "\u0300": "`",
  "\u0301": "'",
  "\u0302": "^",
  "\u0303": "~",
  "\u0304": "=",
  "\u0306": "u",
  "\u0308": '"',
  "\u030c": "v",
  "\u0327": "c",
};
const LOOK_ALIKES: Readonly<Record<string, string>> = { "−": "-", "–": "-", "—": "-", "’": "'", "‘": "'", "′": "'" };
/** The widest that a run without a space may be. */
const MAX_RUN = 24;

function commandsOf(table: string): ReadonlyMap<string, string> {
  return new Map(table.split(",").map((entry) => [entry.charAt(0), `\\${entry.slice(2)}`]));
}

/** A letter with its accent where TeX has that, and otherwise the character's code, as `(U+4E2D)`. */
export function asciiOf(character: string): string {
  if (LETTERS.has(character)) return `{${LETTERS.get(character)}}`;
  const [, base, mark = ""] = /^([A-Za-z])(.)$/u.exec(character.normalize("NFD")) ?? [];
  const accent = ACCENTS[mark];
  if (accent !== undefined) return `\\${accent}{${base}}`;
  const plain = character.normalize("NFKC");
  if (/^[A-Za-z\d]+$/.test(plain)) return plain;
  return `(U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")})`;
}

/** `code` is for the typewriter font, where spaces count. Long words get places to break. */
export function escapeText(text: string, font: "code" | "prose"): string {
  let run = 0;
  const pieces = [...text.normalize("NFC")].map((character) => {
    if (/\s/.test(character)) {
      run = 0;
      return font === "code" ? "\\ " : " ";
    }
    const piece = escapeCharacter(LOOK_ALIKES[character] ?? character);
    run += piece.startsWith("(U+") ? piece.length : 1;
    if (run <= MAX_RUN) return piece;
    run = 0;
    return `\\allowbreak{}${piece}`;
  });
  return pieces.join("");
}

function escapeCharacter(character: string): string {
  if (/[A-Za-z\d.,:;()/=+*@!?']/.test(character)) return character;
  if (character === "-") return "{-}";
  // The typewriter font has every ASCII character at its code.
  if (/[!-~]/.test(character)) return `\\ascii{${character.charCodeAt(0)}}`;
  const symbol = SYMBOLS.get(character);
  return symbol === undefined ? asciiOf(character) : `\\ensuremath{${symbol}}`;
}
