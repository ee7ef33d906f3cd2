min x + y + u
st
 on: b = 1 -> x + y <= 4
 b = 0 -> 1 <= x - u <= 3
bounds
 2 <= x <= 9
 -4 <= u <= -1
bin
 b
semi-continuous
 x u
sos
 one: S1:: x:1 y:2
 S2:: x:3 y:2 u:1
end
