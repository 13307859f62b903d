10 REM An explosion: noise 7 follows channel 1, which falls without being heard
20 ENVELOPE 1,3,0,0,0,0,0,0,127,-1,-2,-3,126,100
30 ENVELOPE 2,131,-6,-2,-1,10,25,50,0,0,0,-127,0,0
40 SOUND &101,2,200,45
50 SOUND &100,1,7,45
