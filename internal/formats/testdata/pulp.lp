\* In the layout of PuLP, with names that are also keywords *\
Maximize
OBJ: - 2 e1 + end + free + x_(1,_'a')
 + 5e-01 x_(2,_'b')
Subject To
_C1: e1 >= -3
st: - e1 + x_(1,_'a') = 7
Bounds
 e1 free
 -inf <= end <= -1
 free = 2
 x_(2,_'b') <= 4
 x_(1,_'a') <= 5
End
