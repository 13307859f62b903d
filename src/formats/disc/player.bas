REM Beebtone's player, for a Model B or a Master. It assembles itself,
REM loads the file TUNE, and plays it until its end or ESCAPE.
REM
REM TUNE ends where the code starts. Each channel has a stream of Huffman
REM codes, and each code is a symbol: two other symbols, or else a step.
REM The main loop unpacks steps into a ring, and an event sends one
REM tick of that to the chip, a hundred times a second.
*EXEC
MODE 7:code=&7900:HIMEM=code
VDU 23;8202;0;0;0;
READ title$,more$,author$
FOR row=8 TO 9:PRINT TAB(0,row);CHR$131;CHR$141;title$:NEXT
FOR row=10 TO 11:PRINT TAB(0,row);CHR$131;CHR$141;more$:NEXT
PRINT TAB(1,13);CHR$134;author$
PRINT TAB(1,19);CHR$135;"Made with Beebtone. ESCAPE stops."
REM The last bytes of TUNE: where each stream starts, where each loops,
REM the table of symbols, and how many codes there are of each length
starts=code-82:loops=starts+8:symbols=loops+8:fewlo=symbols+2:fewhi=fewlo+32
REM BASIC's own workspace is free once the code runs. What a channel has
REM to itself is indexed by X, which is twice its number
stream=&60:bits=&68:wait=&69:depth=&400:ring=&500:pilelo=&600:pilehi=&700
sym=&70:rank=&72:entry=&74:second=&76:vector=&77
head=&79:tail=&7A:fill=&7B:going=&7C
endoftick=&40:escape=&FF:eventv=&220:via=&FE40
osword=&FFF1:osbyte=&FFF4:oscli=&FFF7
FOR pass=0 TO 2 STEP 2:P%=code
[OPT pass
.begin LDX #loadtune MOD 256:LDY #loadtune DIV 256:JSR oscli
  LDX #6
.setup LDA starts,X:STA stream,X:LDA starts+1,X:STA stream+1,X
  TXA:ASL A:ASL A:ASL A:ASL A:ASL A:STA depth,X
  LDA #0:STA bits,X:STA wait,X
  DEX:DEX:BPL setup
  STA head:STA tail:STA fill:STA going
  SEI
  LDA eventv:STA vector:LDA eventv+1:STA vector+1
  LDA #event MOD 256:STA eventv:LDA #event DIV 256:STA eventv+1
  LDA #14:LDX #5:JSR osbyte
  JSR alarm
  CLI
\ Unpack a tick when there is room. Play starts once the ring is full
.tick BIT escape:BMI finish
  LDA fill:SEC:SBC tail:CMP #224:BCC room
  STA going:BCS tick
.room LDX #0
.channel LDA wait,X:BNE waiting
.again JSR unpack
  CMP #1:BCC pause
  CMP #3:BEQ atend
  PHA
  TXA:ASL A:ASL A:ASL A:ASL A:ORA sym:JSR queue
  PLA:CMP #2:BNE again
  LDA second:JSR queue:JMP again
.atend LDA loops+1,X:BEQ drain
  STA stream+1,X:LDA loops,X:STA stream,X
  LDA #0:STA bits,X:BEQ again
.pause LDA sym:STA wait,X
.waiting DEC wait,X
  INX:INX:CPX #8:BNE channel
  LDA #endoftick:JSR queue
  LDA fill:STA head:JMP tick
.drain LDA #1:STA going
  BIT escape:BMI finish
  LDA tail:CMP head:BNE drain
.finish LDA #13:LDX #5:JSR osbyte
  SEI
  LDA vector:STA eventv:LDA vector+1:STA eventv+1
  LDA #&9F
.hush PHA:JSR chip:PLA:CLC:ADC #&20:BCC hush
  CLI
  LDA #126:JSR osbyte
  LDX #basic MOD 256:LDY #basic DIV 256:JMP oscli
.queue LDY fill:STA ring,Y:INC fill:RTS
\ Give the channel's next step. A is 0 for a wait of sym ticks, 1 to
\ write sym, 2 to write sym and second, and 3 at the end of the stream
.unpack LDY depth,X:TYA:AND #63:BEQ decode
  DEC depth,X
  LDA pilelo-1,Y:STA sym:LDA pilehi-1,Y:STA sym+1
  JMP expand
\ Symbols are numbered by the length of their codes. The bits not yet
\ read from a byte are followed by a 1
.decode TAY:STA sym:STA sym+1:STA rank:STA rank+1
.longer ASL bits,X:BNE shift
  LDA (stream,X):SEC:ROL A:STA bits,X
  INC stream,X:BNE shift:INC stream+1,X
.shift ROL rank:ROL rank+1
  LDA rank:SEC:SBC fewlo,Y:PHA:LDA rank+1:SBC fewhi,Y:BCC found
  STA rank+1:PLA:STA rank
  LDA sym:CLC:ADC fewlo,Y:STA sym:LDA sym+1:ADC fewhi,Y:STA sym+1
  INY:BNE longer
.found PLA
  LDA sym:ADC rank:STA sym:LDA sym+1:ADC rank+1:STA sym+1
\ An entry is two low bytes and then their top nibbles. Go down the
\ first of a pair, and pile up the second
.expand LDA sym:ASL A:STA entry:LDA sym+1:ROL A:STA entry+1
  LDA entry:ADC sym:STA entry:LDA entry+1:ADC sym+1:STA entry+1
  LDA entry:ADC symbols:STA entry:LDA entry+1:ADC symbols+1:STA entry+1
  LDY #0:LDA (entry),Y:STA sym
  INY:LDA (entry),Y:STA second
  INY:LDA (entry),Y:CMP #&F0:BCS leaf
  LDY depth,X:INC depth,X
  PHA:AND #15:STA pilehi,Y:LDA second:STA pilelo,Y
  PLA:LSR A:LSR A:LSR A:LSR A:STA sym+1
  BPL expand
.leaf AND #15:RTS
\ Event 5 is the interval timer's. It is set again to pass zero at the next tick
.event PHP:CMP #5:BNE passon
  PHA:TXA:PHA:TYA:PHA
  LDX tail:LDA going:BEQ sent
.send CPX head:BEQ sent
  LDA ring,X:INX:CMP #endoftick:BEQ sent
  JSR chip:JMP send
.sent STX tail:JSR alarm
  PLA:TAY:PLA:TAX:PLA
.passon PLP:JMP (vector)
.alarm LDA #4:LDX #minusone MOD 256:LDY #minusone DIV 256:JMP osword
\ The chip needs its write line low for 8 microseconds
.chip PHA:LDA #255:STA via+3:PLA:STA via+15
  LDA #0:STA via
  NOP:NOP:NOP:NOP:NOP:NOP
  LDA #8:STA via
  RTS
.minusone
]
!P%=-1:P%?4=-1:loadtune=P%+5:$loadtune="LOAD TUNE":basic=loadtune+10:$basic="BASIC"
NEXT
CALL begin
