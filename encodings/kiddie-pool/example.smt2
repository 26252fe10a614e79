; kiddie-pool, case 1, model direct
; Is there a solution?
(set-logic QF_LRA)
(declare-const finish Real)
(declare-const time_0 Real)
(declare-const time_1 Real)
(assert (>= finish 0.0))
(assert (>= time_0 0.0))
(assert (>= time_1 0.0))
(assert (<= (+ (* (- 1.0) finish) time_0) 0.0))
(assert (<= (+ (* (- 1.0) finish) time_1) 0.0))
(assert (= (+ (* 20000.0 time_0) (* 30000.0 time_1)) 120000.0))
(assert (= (+ (* (- 2000000000.0) time_0) (* 6000000000.0 time_1)) 0.0))
; The standard has no objectives. For Z3, uncomment:
; (minimize finish)
(check-sat)
