//go:build !purego

#include "textflag.h"

// This routine is written directly, since avo and the assembler lack VP2INTERSECTD.

// COUNT adds to AX the members of Z0 that are among the first R13 lanes of Z1. Its
// bytes are VP2INTERSECTD Z0, Z1, K2, which sets K2 by Z1's lanes and K3 by Z0's.
#define COUNT \
	BYTE $0x62; BYTE $0xf2; BYTE $0x77; BYTE $0x48; BYTE $0x68; BYTE $0xd0; \
	KMOVW   K2, DX; \
	BZHIL   R13, DX, DX; \
	POPCNTL DX, DX; \
	ADDQ    DX, AX

// OWN loads into Z0 as many lanes as the low byte of R8 says, and pads the others.
#define OWN(offset) \
	MOVL      $-1, DX; \
	BZHIL     R8, DX, DX; \
	KMOVW     DX, K1; \
	VPBLENDMD offset(BX)(R14*4), Z2, K1, Z0

// A task is the owner's span and the target's. A Span is start<<24 | length.

// func compareRowsIntersect(queue *Task, arcs *uint32, spans, rows *Span, targets, owners *uint32, count int) uint64
TEXT ·compareRowsIntersect(SB), NOSPLIT, $0-64
	MOVQ       queue+0(FP), DI
	MOVQ       arcs+8(FP), BX
	MOVQ       spans+16(FP), R11
	MOVQ       rows+24(FP), R12
	MOVQ       targets+32(FP), SI
	MOVQ       owners+40(FP), R13
	MOVQ       count+48(FP), CX
	XORL       AX, AX
	VPTERNLOGD $0xff, Z2, Z2, Z2 // no rank is this high
	TESTQ      CX, CX
	JZ         drained

	// This loop is short, so that many of its cache misses overlap.
target:
	MOVL       (4*31)(SI), DX
	PREFETCHT0 (R11)(DX*8)
	MOVL       (R13), DX
	MOVQ       (R12)(DX*8), R8
	MOVL       (SI), DX
	MOVQ       (R11)(DX*8), R9
	MOVQ       R8, (DI)
	MOVQ       R9, 8(DI)
	SHRQ       $24, R9
	PREFETCHT0 (BX)(R9*4)
	PREFETCHT0 63(BX)(R9*4)
	ADDQ       $16, DI
	ADDQ       $4, SI
	ADDQ       $4, R13
	DECQ       CX
	JNZ        target

	// A round takes 16 of each target's row, and queues the rest without a branch.
round:
	MOVQ DI, CX
	MOVQ queue+0(FP), SI
	MOVQ SI, DI
	CMPQ SI, CX
	JAE  drained

task:
	MOVQ       (16*31+8)(SI), DX
	SHRQ       $24, DX
	PREFETCHT0 63(BX)(DX*4)
	MOVQ       (SI), R8
	MOVQ       8(SI), R9
	LEAQ       ((16<<24)-16)(R9), DX
	MOVQ       R8, (DI)
	MOVQ       DX, 8(DI)
	MOVL       R9, R13
	ANDL       $0xffffff, R13
	LEAQ       16(DI), DX
	MOVL       $16, R10
	CMPL       R13, R10
	CMOVQHI    DX, DI
	CMOVLHI    R10, R13
	SHRQ       $24, R9
	VMOVDQU32  (BX)(R9*4), Z1
	MOVQ       R8, R14
	SHRQ       $24, R14
	OWN(0)
	COUNT
	SUBB       $16, R8
	JBE        next
	OWN(64)
	COUNT

next:
	ADDQ $16, SI
	CMPQ SI, CX
	JB   task
	JMP  round

drained:
	MOVQ AX, ret+56(FP)
	VZEROUPPER
	RET

// func cpuid(leaf uint32) (b, d uint32)
TEXT ·cpuid(SB), NOSPLIT, $0-16
	MOVL leaf+0(FP), AX
	XORL CX, CX
	CPUID
	MOVL BX, b+8(FP)
	MOVL DX, d+12(FP)
	RET
