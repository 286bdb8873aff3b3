# A coffee machine, from Furia, Pradella and Rossi, "Dense-Time MTL Verification Through Sampling"
# (2007), section 4.1.2. The numbers are those of the paper's formulas.
#
# The repair: as printed, (35) says that pouring over [NU,T3-NU] from now means that a pour starts
# now. But (37) makes every pour last longer than that, so it would start again while it runs, which
# (30) forbids: the machine could never pour. Here (35) has (37)'s interval, [NU,T3].
#
# Our copy of the paper does not show which way (27) and (34) look. Its prose has the key, the button
# and the cup come before the pour, so both look into the past.
name: coffee
semantics: simultaneous
sampling: {period: 1, time: bi-infinite}
constants:
  NU: 1              # how long a change of state takes
  T1: 4              # from the button to the cup, at most
  T2: 4              # from the cup to the pour, at most
  T3: 4              # how long a pour lasts
  INTERLOCK: false   # whether the coffee counts as ready only once the pouring is over
signals: [key_in, press_button, prepare_cup, cup_present, start_pour, pour, end_pour, coffee_ready, get_cup]
assume:
  - G (press_button -> key_in)                                   # 24
  - G (start_pour -> cup_present && !coffee_ready)               # 25
  - G (get_cup -> coffee_ready)                                  # 26
  - G (!pour && F[NU,NU] pour -> start_pour)                     # 29
  - G (start_pour -> !pour && G[NU,NU] pour)                     # 30
  - G (cup_present && F[NU,NU] !cup_present -> get_cup)          # 31
  - G (get_cup -> cup_present && G[NU,NU] !cup_present)          # 32
  - G (prepare_cup -> O[NU,T1-NU] press_button)                  # 33
  - G (start_pour -> O[NU,T2-NU] prepare_cup)                    # 34
  - G (G[NU,T3] pour -> start_pour && G[T3,T3] end_pour)         # 35, repaired
  - G (end_pour -> H[T3,T3] start_pour && H[0,T3-NU] pour)       # 36
  - G (start_pour -> G[T3,T3] end_pour && G[NU,T3] pour)         # 37
  - G (INTERLOCK && pour -> !coffee_ready)                       # not in the paper
properties:
  pours: {reach: pour}
  paid-for: G (end_pour -> O[T3,T1+T2+T3] key_in)                # 27
  # Nothing in the paper keeps the coffee from being ready, and the cup from being taken, mid-pour.
  no-spill:                                                      # 28
    formula: G (pour -> cup_present)
    expect: violated
  no-spill-with-interlock:
    formula: G (pour -> cup_present)
    constants: {INTERLOCK: true}
