; beaming-with-joy, case 1, model clauses
; Is there a solution?
(set-logic QF_LIA)
(declare-const upright_1_1 Bool)
(declare-const upright_2_2 Bool)
(assert (or (not upright_1_1) upright_2_2))
(assert (or (not upright_1_1) (not upright_2_2)))
(assert (not upright_1_1))
(check-sat)
