; milkshakes, case 1, model clauses
; Is there a solution?
(set-logic QF_LIA)
(declare-const malted_1 Bool)
(declare-const malted_2 Bool)
(declare-const malted_3 Bool)
(declare-const malted_4 Bool)
(assert malted_2)
(assert (or (not malted_2) malted_3))
(assert (or (not malted_3) (not malted_4)))
; The standard has no objectives. For Z3, uncomment:
; (minimize (+ (ite malted_1 1 0) (ite malted_2 1 0) (ite malted_3 1 0) (ite malted_4 1 0)))
(check-sat)
