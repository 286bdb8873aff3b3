# The parcel can end in the ditch. The liveness setting drops those runs.
liveness: strong-transition
automata:
  Parcel:
    locations: [shop, van, door, ditch]
    transitions: [{from: shop, to: van}, {from: van, to: door}, {from: door, to: shop}, {from: van, to: ditch}]
properties:
  delivered: G (Parcel.van -> F Parcel.door)
