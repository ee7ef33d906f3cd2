min 2,5 x
end
