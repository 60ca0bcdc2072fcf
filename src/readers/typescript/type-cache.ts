import {
  type API,
  type APIRequestGenerator,
  type Checker,
  SymbolFlags,
  type Symbol as TsSymbol,
  type Type as TsType,
  TypeFlags,
} from "typescript/sync";

/** Deep enough for a service's methods, their promises and what those hold; a type may go on without end. */
const warmLevels = 4;

/** The checker's answers that its client does not keep, and a way to ask for many in a few round trips. */
export class TypeCache {
  readonly #api: API;
  readonly #checker: Checker;
  readonly #declared = new Map<TsSymbol, TsType>();
  readonly #ofSymbol = new Map<TsSymbol, TsType>();
  readonly #arguments = new Map<TsType, readonly TsType[]>();

  constructor(api: API, checker: Checker) {
    this.#api = api;
    this.#checker = checker;
  }

  declared(symbol: TsSymbol): TsType {
    const type = this.#declared.get(symbol) ?? this.#checker.getDeclaredTypeOfSymbol(symbol);
    this.#declared.set(symbol, type);
    return type;
  }

  /** The types of properties or parameters, in order. */
  of(symbols: readonly TsSymbol[]): TsType[] {
    const missing = symbols.filter((symbol) => !this.#ofSymbol.has(symbol));
    if (missing.length > 0) this.#keep(missing, this.#checker.getTypeOfSymbol(missing));
    return symbols.flatMap((symbol) => this.#ofSymbol.get(symbol) ?? []);
  }

  argumentsOf(type: TsType): readonly TsType[] {
    if (!type.isTypeReference()) return [];
    const types = this.#arguments.get(type) ?? this.#checker.getTypeArguments(type);
    this.#arguments.set(type, types);
    return types;
  }

  /** Fetches, a level at a time, what reading these declared types will ask for. It changes no answer. */
  warm(symbols: readonly TsSymbol[], isLibrary: (path: string) => boolean): void {
    const declared = symbols.filter(({ flags }) => flags & (SymbolFlags.Interface | SymbolFlags.TypeAlias));
    let level = this.#api.batch(...declared.map((symbol) => this.#fetchDeclared(symbol)));
    const seen = new Set<TsType>();
    for (let depth = 0; depth < warmLevels; depth++) {
      const fresh = [...new Set(level)].filter((type) => type.flags & TypeFlags.StructuredType && !seen.has(type));
      level = [];
      for (const type of fresh) seen.add(type);
      // A batch is passed as arguments, of which there can be only so many.
      for (let at = 0; at < fresh.length; at += 5000) {
        const batch = fresh.slice(at, at + 5000).map((type) => this.#fetchInside(type, isLibrary));
        level = level.concat(this.#api.batch(...batch).flat());
      }
    }
  }

  *#fetchDeclared(symbol: TsSymbol): APIRequestGenerator<TsType> {
    const type = yield* this.#checker.getDeclaredTypeOfSymbol.gen(symbol);
    this.#declared.set(symbol, type);
    return type;
  }

  *#fetchInside(type: TsType, isLibrary: (path: string) => boolean): APIRequestGenerator<readonly TsType[]> {
    if (type.isUnionType()) return yield* type.getTypes.gen();
    const symbol = yield* type.getSymbol.gen();
    const args = type.isTypeReference() ? yield* this.#checker.getTypeArguments.gen(type) : [];
    this.#arguments.set(type, args);
    const nominal = symbol && symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class);
    if (type.isTupleType() || (nominal && symbol.declarations.some(({ path }) => isLibrary(path)))) return args;

    const [signature] = yield* type.getCallSignatures.gen();
    const inside = signature ? [yield* signature.getReturnType.gen()] : [];
    if (!signature) {
      yield* type.getConstructSignatures.gen();
      yield* type.getIndexInfos.gen();
    }
    const members = yield* signature ? signature.getParameters.gen() : type.getProperties.gen();
    const types = members.length > 0 ? yield* this.#checker.getTypeOfSymbol.gen(members) : [];
    this.#keep(members, types);
    return [...inside, ...types];
  }

  #keep(symbols: readonly TsSymbol[], types: readonly TsType[]): void {
    for (const [at, symbol] of symbols.entries()) {
      const type = types[at];
      if (type) this.#ofSymbol.set(symbol, type);
    }
  }
}
