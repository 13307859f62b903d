10 REM Four bars of drums. Each pattern is 16 bits, read from the top
20 ENVELOPE 1,129,-14,0,0,6,0,0,127,-10,-10,-30,126,60
30 ENVELOPE 2,1,0,0,0,0,0,0,127,-8,-8,-20,120,50
40 ENVELOPE 3,1,0,0,0,0,0,0,127,-30,-30,-30,90,0
50 FOR bar=1 TO 4
60   READ kick%,snare%,hat%
70   FOR step%=15 TO 0 STEP -1
80     bit%=2^step%
90     IF kick% AND bit% THEN SOUND &11,1,84,2
100    IF snare% AND bit% THEN SOUND &10,2,5,3 ELSE IF hat% AND bit% THEN SOUND &10,3,4,1
110    pause=INKEY(13)
120  NEXT step%
130 NEXT bar
140 DATA &8220,&0808,&AAAA
150 DATA &8260,&0809,&AAAA
160 DATA &8220,&0808,&AAAB
170 DATA &9240,&082F,&AA80
