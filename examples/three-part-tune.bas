10 REM Lantern Walk: a tune in three parts
20 ENVELOPE 1,1,0,0,0,0,0,0,60,-2,-1,-6,126,100
30 ENVELOPE 2,1,0,0,0,0,0,0,90,-4,-2,-8,100,60
40 ENVELOPE 3,1,0,0,0,0,0,0,127,-1,-1,-5,118,90
50 quaver=4
60 FOR bar=1 TO 8
70   READ root,third
80   FOR beat=0 TO 2
90     REM The first notes of a bar wait for one another
100    sync=-&200*(beat=0)
110    READ first,second
120    IF first=second THEN PROCnote(1,first,2) ELSE PROCnote(1,first,1)
130    PROCnote(2,root+12+third*(beat MOD 2)-7*(beat=2),2)
140    IF beat=0 THEN PROCnote(3,root,6)
150    sync=0
160    IF first<>second THEN PROCnote(1,second,1)
170  NEXT beat
180 NEXT bar
190 END
200 :
210 REM Notes are in semitones from middle C
220 DEF PROCnote(part,note,quavers)
230 SOUND sync+part,part,53+4*note,quavers*quaver
240 ENDPROC
250 :
260 REM A bar: its root and third, then six quavers of melody
270 DATA -10,3, 21,21,17,19,21,26
280 DATA -12,4, 24,24,19,16,19,24
290 DATA -2,4,  22,26,29,26,22,21
300 DATA -3,4,  21,21,25,25,28,25
310 DATA -10,3, 26,26,29,28,26,21
320 DATA -5,3,  22,19,26,26,22,19
330 DATA -3,4,  16,21,25,28,25,21
340 DATA -10,3, 26,26,21,17,14,14
