min a + 2 b
st
 a + b = 1
bin
 a b
end
