format: 1
description: An SLHA spectrum or parameter card; give the file in place of a card
events: 3000        # for each sample
