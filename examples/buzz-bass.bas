10 REM A bass line below the tone channels' range:
20 REM periodic noise 3 takes its pitch from a silent channel 1
30 ENVELOPE 1,1,0,0,0,0,0,0,127,-2,-3,-12,126,100
40 FOR round=1 TO 2
50   RESTORE
60   FOR note=1 TO 9
70     READ semitones,length
80     SOUND &101,0,133+4*semitones,length
90     SOUND &100,1,3,length
100  NEXT note
110 NEXT round
120 DATA 0,6, 0,3, 12,3, 10,6, 7,3, 5,3, 3,6, 7,3, -2,3
