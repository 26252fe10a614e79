; world-cup, case 1, model direct
; Is there a solution?
(set-logic QF_LIA)
(declare-const ticket_1_1 Int)
(declare-const ticket_1_2 Int)
(declare-const ticket_2_1 Int)
(assert (>= ticket_1_1 0))
(assert (<= ticket_1_1 1))
(assert (>= ticket_1_2 0))
(assert (<= ticket_1_2 1))
(assert (>= ticket_2_1 0))
(assert (<= ticket_2_1 1))
(assert (<= (+ (* (- 1) ticket_1_1) (* (- 1) ticket_2_1)) (- 1)))
(assert (<= (+ (* (- 1) ticket_1_1) (* (- 1) ticket_2_1)) 0))
(assert (<= (+ (* (- 1) ticket_1_2) (* (- 1) ticket_2_1)) (- 2)))
(assert (<= (+ (* (- 1) ticket_1_2) (* (- 1) ticket_2_1)) (- 1)))
; The standard has no objectives. For Z3, uncomment:
; (minimize (+ (* 7 ticket_1_1) (* 4 ticket_1_2) (* 9 ticket_2_1)))
(check-sat)
