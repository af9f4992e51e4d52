

2.0ŒâŸÍ
0

old-8x
1


old-10 
2"

old-8H!
3***edgeR

Mind the gapp