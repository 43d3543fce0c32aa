import { ts } from 'ts-morph';
import { alternatives, type Context } from './context.js';
import type { DecoratorCall } from './decorator-calls.js';

const OPEN = ts.TypeFlags.Intersection | ts.TypeFlags.TemplateLiteral | ts.TypeFlags.StringMapping;
const PRIMITIVE = ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.BigInt;

/** Holds the argument of `@Converter` to its member by the decorator's own rule, for builds that check no types. */
export function checkConverter(
  context: Context,
  label: string,
  call: DecoratorCall,
  memberType: ts.Type,
  writeOnly: boolean,
): void {
  const { checker } = context;
  const given = call.converter?.type ?? (call.values[0] && checker.getTypeAtLocation(call.values[0]));
  if (given?.flags & ts.TypeFlags.Any) return;
  const converter = given?.getProperty('parse') ? given : given?.getConstructSignatures()[0]?.getReturnType();
  const parse = converter?.getProperty('format') && converter.getProperty('parse');
  const converts = parse && checker.getTypeOfSymbol(parse).getCallSignatures()[0]?.getReturnType();
  if (!converts) {
    const remedy = 'Give it an object, or a class, with the methods parse and format';
    context.report(
      call.node,
      'CONVERTER_MISMATCH',
      `@Converter of ${label} is not given a converter`,
      remedy,
    );
    return;
  }

  const present = checker.getNonNullableType(memberType);
  const isBrand = converts.flags & PRIMITIVE && alternatives(present).every(({ flags }) => flags & OPEN);
  if (converts.flags & ts.TypeFlags.Unknown || checker.isTypeAssignableTo(converts, memberType)) return;
  if ((writeOnly || isBrand) && checker.isTypeAssignableTo(present, converts)) return;
  context.report(
    call.node,
    'CONVERTER_MISMATCH',
    `${label} has the type ${context.show(memberType)}, but its converter gives ${context.show(converts)}`,
    'Change one to match the other',
  );
}
