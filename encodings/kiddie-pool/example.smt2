; kiddie-pool, case 1, model flow
; Is there a solution?
(set-logic QF_LRA)
(declare-const flow_1 Real)
(declare-const flow_2 Real)
(assert (>= flow_1 0.0))
(assert (<= flow_1 20000.0))
(assert (>= flow_2 0.0))
(assert (<= flow_2 30000.0))
(assert (= (+ (* (- 100000.0) flow_1) (* 200000.0 flow_2)) 0.0))
(assert (<= (+ (* (- 1.0) flow_1) (* (- 1.0) flow_2)) (- 1.0)))
; The standard has no objectives. For Z3, uncomment:
; (minimize (+ (* (- 1.0) flow_1) (* (- 1.0) flow_2)))
(check-sat)
