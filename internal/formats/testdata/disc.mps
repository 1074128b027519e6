* The point of the disc x² + y² ≤ 25, and of the ellipse u² + uv + v² ≤ 3, that is furthest along c
NAME disc
OBJSENSE MAX
ROWS
 N gain
 L disc
 G ellipse
COLUMNS
 x gain 3
 y gain 4
 u gain 3
 v gain 3
RHS
 rhs disc 25 ellipse -3
QCMATRIX disc
 x x 1
 y y 1
QCMATRIX ellipse
 u u -1
 u v -0.5
 v u -0.5
 v v -1
ENDATA
