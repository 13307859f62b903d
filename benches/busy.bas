10 REM Two minutes in which no channel rests: fast arpeggios, a lead, a bass and drums
20 ENVELOPE 1,2,16,12,20,1,1,1,127,-2,-1,-8,126,90
30 ENVELOPE 2,1,1,-1,1,2,4,2,60,-3,-1,-6,126,100
40 ENVELOPE 3,1,0,0,0,0,0,0,127,-4,-1,-9,126,80
50 ENVELOPE 4,1,0,0,0,0,0,0,127,-6,-2,-9,120,60
60 DIM R(3):FOR I=0 TO 3:READ R(I):NEXT
70 DATA 9,41,29,1
80 FOR bar=0 TO 74:FOR beat=0 TO 7
90   root=R(bar MOD 4)
100  SOUND 1,1,root+96,4
110  SOUND 2,2,root+120+28*(RND(3)-1),4
120  SOUND 3,3,root+48*(beat MOD 2),4
130  SOUND 0,4,4+(beat MOD 4=0)*-2+(beat MOD 4=2)*-1,4
140 NEXT:NEXT
