A[] not deadlock
E<> cups == 2
Kettle.heating --> Kettle.cold
A<> cups == 1
E[] cups == 0
sup{Kettle.heating}: Kettle.x
inf: cups
