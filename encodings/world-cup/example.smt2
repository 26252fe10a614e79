; world-cup, case 1, model direct
; Is there a solution?
(set-logic QF_LIA)
(declare-const ticket_0_0 Int)
(declare-const ticket_0_1 Int)
(declare-const ticket_1_0 Int)
(assert (>= ticket_0_0 0))
(assert (<= ticket_0_0 1))
(assert (>= ticket_0_1 0))
(assert (<= ticket_0_1 1))
(assert (>= ticket_1_0 0))
(assert (<= ticket_1_0 1))
(assert (<= (+ (* (- 1) ticket_0_0) (* (- 1) ticket_1_0)) (- 1)))
(assert (<= (+ (* (- 1) ticket_0_0) (* (- 1) ticket_1_0)) 0))
(assert (<= (+ (* (- 1) ticket_0_1) (* (- 1) ticket_1_0)) (- 2)))
(assert (<= (+ (* (- 1) ticket_0_1) (* (- 1) ticket_1_0)) (- 1)))
; The standard has no objectives. For Z3, uncomment:
; (minimize (+ (* 7 ticket_0_0) (* 4 ticket_0_1) (* 9 ticket_1_0)))
(check-sat)
