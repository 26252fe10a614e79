; charging-chaos, case 1, model candidates
; Is there a solution?
(set-logic QF_LIA)
(declare-const mask_1 Int)
(declare-const mask_2 Int)
(assert (>= mask_1 0))
(assert (<= mask_1 1))
(assert (>= mask_2 0))
(assert (<= mask_2 1))
(assert (= (+ mask_1 mask_2) 1))
; The standard has no objectives. For Z3, uncomment:
; (minimize (+ (* 2 mask_1) (* 2 mask_2)))
(check-sat)
