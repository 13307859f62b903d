10 REM Laser fire: each pass flushes the last, so BASIC's own speed sets the sweep
20 FOR shot=1 TO 3
30   FOR pitch=230 TO 60 STEP -3
40     SOUND &11,-pitch DIV 15,pitch,1
50   NEXT pitch
60   pause=INKEY(12)
70 NEXT shot
