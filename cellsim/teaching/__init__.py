"""For the classroom: the grader, worksheets, and answers that check themselves."""
