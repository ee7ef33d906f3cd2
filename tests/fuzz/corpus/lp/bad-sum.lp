min x
st
 b = 1 -> 6e19 x + 6e19 x <= 1
bin
 b
end
