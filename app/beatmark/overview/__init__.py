"""What a long signal looks like at any zoom: its minima and maxima."""
