# A leaky reservoir, and a controller that fills it whenever the level is below a threshold.
# From Furia, Pradella and Rossi, "Dense-Time MTL Verification Through Sampling" (2007), section 4.1.1.
name: reservoir
semantics: simultaneous
sampling: {period: 1, time: mono-infinite}
constants:
  NU: 1   # the level cannot fall from the threshold to below the minimum in this time
signals: [filling, leaking, above_min, above_threshold]
assume:
  # The water: three reasons why the level is above the minimum exactly NU from now.
  - G (above_min && G(0,NU) filling -> G[NU,NU] above_min)
  - G (above_threshold -> G[NU,NU] above_min)
  - G (above_min && G(0,NU) (!filling && !leaking) -> G[NU,NU] above_min)
  - G (above_threshold -> above_min)
  # The controller.
  - G (!above_threshold -> filling)
properties:
  stays-up: G (above_threshold -> G[NU,inf) above_min)
  # Signals that may change three times in NU can dodge all three reasons.
  stays-up-if-fast:
    formula: G (above_threshold -> G[NU,inf) above_min)
    sampling: 1/3
    expect: violated
