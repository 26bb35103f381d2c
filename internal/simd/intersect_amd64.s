//go:build !purego

#include "textflag.h"

// VP2INTERSECTD Z0, Z1, K2, which the assembler lacks. K2 gets the lanes of Z1
// that are anywhere in Z0, and K3 the reverse.
#define INTERSECT BYTE $0x62; BYTE $0xf2; BYTE $0x77; BYTE $0x48; BYTE $0x68; BYTE $0xd0

// COUNT adds to AX the members of Z0 that are among the first R13 lanes of Z1.
#define COUNT \
	INTERSECT; \
	KMOVW   K2, DX; \
	BZHIL   R13, DX, DX; \
	POPCNTL DX, DX; \
	ADDQ    DX, AX

// STEP meets the short row in span R8 with the next 16 of the row that starts at R9
// and has R10 left. If it has more, the rest is queued at DI, without a branch.
#define STEP(done) \
	VMOVDQU32 (BX)(R9*4), Z1; \
	MOVL      $16, R13; \
	CMPL      R10, R13; \
	CMOVLLT   R10, R13; \
	MOVQ      R8, (DI); \
	MOVL      $-1, DX; \
	BZHIL     R8, DX, DX; \
	KMOVW     DX, K1; \
	MOVQ      R8, R14; \
	SHRQ      $24, R14; \
	VPBLENDMD (BX)(R14*4), Z2, K1, Z0; \
	COUNT; \
	CMPB      R8, $16; \
	JBE       done; \
	SUBL      $16, R8; \
	MOVL      $-1, DX; \
	BZHIL     R8, DX, DX; \
	KMOVW     DX, K1; \
	VPBLENDMD 64(BX)(R14*4), Z2, K1, Z0; \
	COUNT; \
done: \
	SHLQ      $24, R9; \
	LEAQ      (16<<24-16)(R9)(R10*1), R9; \
	MOVQ      R9, 8(DI); \
	LEAQ      16(DI), DX; \
	CMPL      R10, $16; \
	CMOVQHI   DX, DI

#define UNPACK \
	MOVL R9, R10; \
	ANDL $0xffffff, R10; \
	SHRQ $24, R9

// func compareRowsIntersect(queue *Task, arcs *uint32, spans, rows *Span, targets, owners *uint32, count int) uint64
TEXT ·compareRowsIntersect(SB), NOSPLIT, $0-64
	MOVQ       queue+0(FP), DI
	MOVQ       arcs+8(FP), BX
	MOVQ       spans+16(FP), R11
	MOVQ       rows+24(FP), R12
	MOVQ       targets+32(FP), SI
	MOVQ       owners+40(FP), R15
	MOVQ       count+48(FP), CX
	XORL       AX, AX
	VPTERNLOGD $0xff, Z2, Z2, Z2 // no rank is this high
	TESTQ      CX, CX
	JZ         drained

target:
	MOVL       (4*31)(SI), DX
	PREFETCHT0 (R11)(DX*8)
	MOVL       (4*16)(SI), DX
	MOVQ       (R11)(DX*8), DX
	SHRQ       $24, DX
	PREFETCHT0 (BX)(DX*4)
	PREFETCHT0 63(BX)(DX*4)
	MOVL       (R15), DX
	MOVQ       (R12)(DX*8), R8
	MOVL       (SI), DX
	MOVQ       (R11)(DX*8), R9
	UNPACK
	STEP(target_done)
	ADDQ       $4, SI
	ADDQ       $4, R15
	DECQ       CX
	JNZ        target

round:
	MOVQ DI, CX
	MOVQ queue+0(FP), SI
	MOVQ SI, DI
	CMPQ SI, CX
	JAE  drained

task:
	MOVQ       (16*12+8)(SI), DX
	SHRQ       $24, DX
	PREFETCHT0 63(BX)(DX*4)
	MOVQ       (SI), R8
	MOVQ       8(SI), R9
	UNPACK
	STEP(task_done)
	ADDQ       $16, SI
	CMPQ       SI, CX
	JB         task
	JMP        round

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
