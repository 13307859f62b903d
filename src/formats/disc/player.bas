REM Beebtone's player, for a Model B or a Master. It assembles itself,
REM loads the file TUNE, and plays it until its end or ESCAPE.
REM
REM TUNE ends where the code starts. Each channel has a stream of Huffman
REM codes, and each code is a symbol: two other symbols, or else a step.
-REM The main loop unpacks steps into a ring, and an event sends one
+REM The main loop unpacks steps into a ring, and an interrupt sends one
REM tick of that to the chip, a hundred times a second.
+REM
+REM A period with bit 6 of its second byte set is soft bass. The tone is
+REM held at period 1, and a timer switches its attenuator on and off.
+REM The operating system's interrupt would delay those switches enough
+REM to be heard, so the player takes every interrupt for itself.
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
+half=&40:issoft=&48:phase=&49:level=&50:byte=&56:oldier=&57:oldacr=&58
+irqv=&204:sheila=&FE00:user=&FE60
+REM A timer loses this many microseconds each time that it is restarted
+delay=12
osword=&FFF1:osbyte=&FFF4:oscli=&FFF7
FOR pass=0 TO 2 STEP 2:P%=code
[OPT pass
.begin LDX #loadtune MOD 256:LDY #loadtune DIV 256:JSR oscli
  LDX #6
.setup LDA starts,X:STA stream,X:LDA starts+1,X:STA stream+1,X
  TXA:ASL A:ASL A:ASL A:ASL A:ASL A:STA depth,X
  LDA #0:STA bits,X:STA wait,X
+  STA issoft,X:STA phase,X
  DEX:DEX:BPL setup
  STA head:STA tail:STA fill:STA going
  SEI
-  LDA eventv:STA vector:LDA eventv+1:STA vector+1
-  LDA #event MOD 256:STA eventv:LDA #event DIV 256:STA eventv+1
-  LDA #14:LDX #5:JSR osbyte
-  JSR alarm
+  LDA irqv:STA vector:LDA irqv+1:STA vector+1
+  LDA #irq MOD 256:STA irqv:LDA #irq DIV 256:STA irqv+1
+\ Only the 100 Hz clock and three one-shot timers may interrupt
+  LDA via+14:STA oldier:LDA via+11:STA oldacr:AND #&DF:STA via+11
+  LDA #&1F:STA via+14:STA user+14:LDA #&E0:STA via+14:STA user+14
+  LDA #0:STA user+11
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
-.finish LDA #13:LDX #5:JSR osbyte
-  SEI
-  LDA vector:STA eventv:LDA vector+1:STA eventv+1
+.finish SEI
+  LDA vector:STA irqv:LDA vector+1:STA irqv+1
+  LDA #&7F:STA via+14:STA user+14:LDA oldier:STA via+14:LDA oldacr:STA via+11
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
-\ Event 5 is the interval timer's. It is set again to pass zero at the next tick
-.event PHP:CMP #5:BNE passon
-  PHA:TXA:PHA:TYA:PHA
-  LDX tail:LDA going:BEQ sent
-.send CPX head:BEQ sent
-  LDA ring,X:INX:CMP #endoftick:BEQ sent
-  JSR chip:JMP send
-.sent STX tail:JSR alarm
-  PLA:TAY:PLA:TAX:PLA
-.passon PLP:JMP (vector)
-.alarm LDA #4:LDX #minusone MOD 256:LDY #minusone DIV 256:JMP osword
+.irq TXA:PHA:TYA:PHA
+  JSR timers
+  LDA #&40:BIT via+13:BEQ leave
+  STA via+13
+\ Nothing else scans the keyboard now, so ESCAPE is read here
+  LDA #&7F:STA via+3:LDA #3:STA via:LDA #&70:STA via+15
+  LDA via+15:AND #&80:ORA escape:STA escape:LDA #11:STA via
+  LDA going:BEQ leave
+\ The timers are looked at between steps, so that a busy tick delays no switch
+.send JSR timers
+  LDY tail:CPY head:BEQ leave
+  INC tail:LDA ring,Y:CMP #endoftick:BNE route
+.leave PLA:TAY:PLA:TAX:LDA &FC:RTI
+.route STA byte:LSR A:LSR A:LSR A:LSR A:AND #6:TAX
+  LDA byte:CPX #6:BEQ put
+  AND #16:BEQ period
+  LDA byte:STA level,X:ORA phase,X
+.put JSR chip:JMP send
+.period INC tail:LDY tail:DEY:LDA ring,Y:CMP #&40:BCS soft
+  PHA:LDA byte:JSR chip:PLA:JSR chip
+  LDA issoft,X:BEQ send
+  LDA #0:STA issoft,X:STA phase,X:LDA level,X:JMP put
+\ Half a cycle of soft bass lasts 16 microseconds for each unit of its period
+.soft AND #63:TAY
+  LDA byte:ASL A:ASL A:ASL A:ASL A:SEC:SBC #delay:STA half,X
+  TYA:SBC #0:STA half+1,X
+  LDA issoft,X:BNE send
+  INC issoft,X:JSR restart
+  LDA byte:AND #&F0:ORA #1:JSR chip:LDA #0:BEQ put
+.timers LDX #4
+.timer LDY flags,X:LDA sheila,Y:AND flags+1,X:BEQ timed
+  STA sheila,Y
+  LDA issoft,X:BEQ timed
+  JSR restart
+  LDA phase,X:EOR #15:STA phase,X:ORA level,X:JSR chip
+.timed DEX:DEX:BPL timer
+  RTS
+\ A timer counts on down from 255 after it runs out. Adding its low byte
+\ takes the interrupt's lateness off the next half cycle
+.restart LDY counters,X:CLC:LDA sheila,Y
+  ADC half,X:STA sheila,Y:LDA half+1,X:ADC #255:STA sheila+1,Y
+  LDA #255:STA sheila,Y:RTS
\ The chip needs its write line low for 8 microseconds
.chip PHA:LDA #255:STA via+3:PLA:STA via+15
  LDA #0:STA via
  NOP:NOP:NOP:NOP:NOP:NOP
  LDA #8:STA via
  RTS
-.minusone
]
-!P%=-1:P%?4=-1:loadtune=P%+5:$loadtune="LOAD TUNE":basic=loadtune+10:$basic="BASIC"
+REM For each tone, the low byte of the address of its timer's flag register,
+REM the flag's bit, and the low byte of the address of its counter
+flags=P%:!flags=&206D406D:flags!4=&204D:counters=P%+6:!counters=&680064:counters?4=&48
+loadtune=P%+11:$loadtune="LOAD TUNE":basic=loadtune+10:$basic="BASIC"
NEXT
CALL begin
