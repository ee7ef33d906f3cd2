=obj= 34
# a comment
x 4
a b 1.5e0
7 2
#h 1
