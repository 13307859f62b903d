10 REM A coin: one note, which its pitch envelope lifts by a fourth
20 ENVELOPE 1,130,0,20,0,3,1,0,127,-3,-3,-3,126,90
30 SOUND 1,1,145,8
