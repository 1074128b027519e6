\ The problem of disc.mps
Maximize
 gain: 3 x + 4 y + 3 u + 3 v
Subject To
 disc: [ x ^ 2 + y^2 ] <= 25
 ellipse: - [ u ^2 + u * v ] + [ -2 v * v ] / 2 >= -3
End
