# github.com/sony/gobreaker/v2, with one call at a time. It has no timer: the first call after the
# timeout finds that it is over.
name: gobreaker
semantics: interleaved
constants:
  TIMEOUT: 60s
  LAG: 1ns  # a call at the very end of the timeout is still refused
  TRIP: 3   # failures in a row
  PROBES: 2 # successes in a row that close it again
automata:
  Breaker:
    clocks: [x]
    variables:
      busy: bool # a call has been let through
      streak: 0..TRIP
    locations: [closed, open, half_open]
    transitions:
      - {name: call, from: [closed, half_open], guard: "!busy", do: busy = true}
      - {name: call, from: open, guard: x < TIMEOUT + LAG}
      - {name: call, from: open, to: half_open, guard: x >= TIMEOUT + LAG, do: busy = true}
      - {name: succeed, from: closed, guard: busy, do: busy = false; streak = 0}
      - {name: fail, from: closed, guard: busy && streak < TRIP - 1, do: busy = false; streak++}
      - {name: fail, from: closed, to: open, guard: busy && streak == TRIP - 1, do: busy = false; streak = 0; x = 0}
      - {name: succeed, from: half_open, guard: busy && streak < PROBES - 1, do: busy = false; streak++}
      - {name: succeed, from: half_open, to: closed, guard: busy && streak == PROBES - 1, do: busy = false; streak = 0}
      - {name: fail, from: half_open, to: open, guard: busy, do: busy = false; streak = 0; x = 0}
properties:
  rests: G (Breaker.fail && Breaker.open -> G[0,TIMEOUT) !Breaker.busy)
