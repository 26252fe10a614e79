% good-news, case 1, model direct
% Is there a solution?
{ at_least(news_1_2,-8..9) }. :- at_least(news_1_2,V), V > -8, not at_least(news_1_2,V-1).
{ at_least(news_2_3,-8..9) }. :- at_least(news_2_3,V), V > -8, not at_least(news_2_3,V-1).
{ at_least(news_1_3,-8..9) }. :- at_least(news_1_3,V), V > -8, not at_least(news_1_3,V-1).
{ at_least(news_3_2,-8..9) }. :- at_least(news_3_2,V), V > -8, not at_least(news_3_2,V-1).
{ above_4 }.
{ above_5 }.
{ above_6 }.
{ above_7 }.
:- #sum { 1,news_1_2,V : at_least(news_1_2,V); 1,news_1_3,V : at_least(news_1_3,V) } != 18.
:- #sum { -1,news_1_2,V : at_least(news_1_2,V); 1,news_2_3,V : at_least(news_2_3,V); -1,news_3_2,V : at_least(news_3_2,V) } != -9.
:- #sum { -1,news_2_3,V : at_least(news_2_3,V); -1,news_1_3,V : at_least(news_1_3,V); 1,news_3_2,V : at_least(news_3_2,V) } != -9.
:- not above_4, #sum { 1,news_1_2,V : at_least(news_1_2,V) } > 8.
:- above_4, #sum { -1,news_1_2,V : at_least(news_1_2,V) } > -10.
:- not above_5, #sum { 1,news_2_3,V : at_least(news_2_3,V) } > 8.
:- above_5, #sum { -1,news_2_3,V : at_least(news_2_3,V) } > -10.
:- not above_6, #sum { 1,news_1_3,V : at_least(news_1_3,V) } > 8.
:- above_6, #sum { -1,news_1_3,V : at_least(news_1_3,V) } > -10.
:- not above_7, #sum { 1,news_3_2,V : at_least(news_3_2,V) } > 8.
:- above_7, #sum { -1,news_3_2,V : at_least(news_3_2,V) } > -10.
