import { FieldPrefix, TabularRecord } from 'tabulon';

@TabularRecord()
export class Address {
  constructor(
    readonly city: string,
    readonly zip: string,
  ) {
    Object.freeze(this);
  }
}

// Standard decorators cannot stand on a parameter, so `members` holds them.
@TabularRecord({ members: { returnTo: FieldPrefix('return_') } })
export class Parcel {
  constructor(
    readonly kilograms: number,
    readonly to: Address,
    readonly returnTo: Address | null,
  ) {
    if (kilograms <= 0) throw new RangeError('a parcel must weigh something');
    Object.freeze(this);
  }
}
