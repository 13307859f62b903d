10 REM Wind chimes: ten seconds of notes from a pentatonic scale
20 ENVELOPE 1,3,0,0,0,0,0,0,127,-4,-2,-2,120,84
30 DIM scale%(4)
40 FOR I%=0 TO 4:READ scale%(I%):NEXT
50 DATA 0,2,4,7,9
60 TIME=0
70 REPEAT
80   C%=C% MOD 3+1
90   SOUND &10+C%,1,FNpitch(RND(10)-1),10
100  pause=INKEY(8+RND(45))
110 UNTIL TIME>1000
120 END
130 DEF FNpitch(N%)=149+48*(N% DIV 5)+4*scale%(N% MOD 5)
