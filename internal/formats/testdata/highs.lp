\ In the layout of HiGHS, with its empty sections and a term broken over two lines
min
 obj: -3 x[0,a-b] +1
 gen + [ +2 x[0,a-b] * x[0,a-b] +2 x[0,a-b] * gen +2 gen * gen  ]/2  +10
st
 r0lo: +1 x[0,a-b] +1 gen >= +2
 r0up: +1 x[0,a-b] +1 gen <= +1e+01
 empty: >= -1
bounds
 gen free
 -inf <= x[0,a-b] <= 7
bin
semi
end
