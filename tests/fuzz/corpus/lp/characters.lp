min
 2π + x_1–2 − y​
st
 c: π�– y ≥ �5
end
